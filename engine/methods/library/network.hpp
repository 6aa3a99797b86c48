#pragma once

#include <span>
#include <vector>

#include "core/random.hpp"

namespace billow {

/// One branch of the Siamese network (§4.2): four convolutions with ReLU, two of them max-pooled,
/// and a fully connected layer whose output is normalised.
class Network {
 public:
  static constexpr int side = 36;  ///< The number of input samples along each axis.

  /// The activations of a forward pass, which back-propagation needs.
  struct Trace {
    std::vector<std::vector<float>> values;  ///< The input, then the output of each layer.
    /// The window that won each output's pooling, by layer.
    std::vector<std::vector<int>> windows;
    std::vector<float> descriptor;
  };

  /// Makes a network whose weights are all zero.
  Network(int dim, int channels);

  int outputs() const { return layers_.back().maps; }
  /// The weights are stored layer by layer: the kernel of each feature map, and then the biases.
  const std::vector<float>& weights() const { return weights_; }
  void set_weights(std::vector<float> weights);
  void randomise(Random& random);

  Trace run(std::vector<float> input) const;
  /// Back-propagates `slope`, the loss's gradient with respect to the descriptor, and adds the
  /// gradient with respect to the weights to `gradient`.
  void add_gradient(const Trace& trace, std::span<const float> slope,
                    std::span<float> gradient) const;

 private:
  struct Layer {
    int maps = 0;
    int first_weight = 0;
    int run_length = 0;
    std::vector<int> runs;
    std::vector<int> starts;  ///< Windows that are pooled together are adjacent.
    int pooled = 1;
    std::vector<float> by_input;  ///< The weights, transposed for `convolve`.

    int window() const { return run_length * static_cast<int>(runs.size()); }
    int first_bias() const { return first_weight + maps * window(); }
  };

  std::vector<Layer> layers_;
  std::vector<float> weights_;
};

}  // namespace billow
