#pragma once

#include <span>
#include <vector>

#include "core/random.hpp"

namespace billow {

/// One branch of the Siamese network (§4.2): four convolutions with ReLU, two of them pooled, and a
/// full layer, whose output is normalised.
class Network {
 public:
  static constexpr int side = 36;  ///< Of its input.

  /// What a pass leaves behind for the gradient.
  struct Trace {
    std::vector<std::vector<float>> values;  ///< The input, then the output of each layer.
    std::vector<std::vector<int>> windows;   ///< For each output of a layer, where it came from.
    std::vector<float> descriptor;
  };

  /// Its weights are zero.
  Network(int dim, int channels);

  int outputs() const { return layers_.back().maps; }
  /// Layer by layer: the window of each map, then the biases.
  const std::vector<float>& weights() const { return weights_; }
  void set_weights(std::vector<float> weights);
  void randomise(Random& random);

  Trace run(std::vector<float> input) const;
  /// Adds the gradient of a loss by the weights, given its `slope` by the descriptor.
  void add_gradient(const Trace& trace, std::span<const float> slope,
                    std::span<float> gradient) const;

 private:
  struct Layer {
    int maps = 0;
    int first_weight = 0;
    int run_length = 0;
    std::vector<int> runs;
    std::vector<int> starts;  ///< Those that are pooled together are adjacent.
    int pooled = 1;
    std::vector<float> by_input;  ///< The weights as `convolve` wants them.

    int window() const { return run_length * static_cast<int>(runs.size()); }
    int first_bias() const { return first_weight + maps * window(); }
  };

  std::vector<Layer> layers_;
  std::vector<float> weights_;
};

}  // namespace billow
