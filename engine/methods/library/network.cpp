#include "methods/library/network.hpp"

#include <Eigen/Core>
#include <array>

#include "grid/box.hpp"
#include "methods/library/convolution.hpp"
#include "methods/library/vectors.hpp"

namespace billow {

Network::Network(int dim, int channels) {
  struct Plan {
    int kernel;
    int maps;
    int pool;
  };
  // The last layer is fully connected: its single window covers its whole input.
  const std::array<Plan, 5> plans{{{.kernel = 5, .maps = 4, .pool = 2},
                                   {.kernel = 5, .maps = 8, .pool = 1},
                                   {.kernel = 5, .maps = 16, .pool = 2},
                                   {.kernel = 3, .maps = 32, .pool = 1},
                                   {.kernel = 2, .maps = 32 << dim, .pool = 1}}};
  const auto cube = [&](int n) { return Box{ivec3(0), {n, n, dim == 3 ? n : 1}}; };
  int width = side;
  int weights = 0;
  for (const auto& [kernel, maps, pool] : plans) {
    const auto place = [&](ivec3 p) { return channels * (p.x + width * (p.y + width * p.z)); };
    Layer layer{.maps = maps,
                .first_weight = weights,
                .run_length = kernel * channels,
                .pooled = static_cast<int>(cube(pool).volume())};
    for_each_row(cube(kernel), [&](ivec3 row) { layer.runs.push_back(place(row)); });
    const int next_width = (width - kernel + 1) / pool;
    const Box group = cube(pool);
    for_each_cell(cube(next_width), [&](ivec3 cell) {
      const ivec3 first = cell * group.hi;
      for_each_cell(group, [&](ivec3 member) { layer.starts.push_back(place(first + member)); });
    });
    weights = layer.first_bias() + maps;
    width = next_width;
    channels = maps;
    layers_.push_back(std::move(layer));
  }
  set_weights(std::vector<float>(weights));
}

void Network::set_weights(std::vector<float> weights) {
  weights_ = std::move(weights);
  for (Layer& layer : layers_) {
    using Matrix = Eigen::Map<Eigen::MatrixXf>;
    layer.by_input.resize(layer.first_bias() - layer.first_weight);
    Matrix(layer.by_input.data(), layer.maps, layer.window()) =
        Matrix(&weights_[layer.first_weight], layer.window(), layer.maps).transpose();
  }
}

void Network::randomise(Random& random) {
  std::vector<float> weights(weights_.size());
  for (const Layer& layer : layers_) {
    const float spread = std::sqrt(2 / static_cast<float>(layer.window()));  // He et al. 2015
    for (int i = layer.first_weight; i < layer.first_bias(); ++i)
      weights[i] = spread * random.normal();
  }
  set_weights(std::move(weights));
}

Network::Trace Network::run(std::vector<float> input) const {
  Trace trace;
  trace.values.push_back(std::move(input));
  std::vector<float> sums;
  for (const Layer& layer : layers_) {
    sums.resize(layer.starts.size() * layer.maps);
    convolve(trace.values.back().data(), {layer.starts, layer.runs, layer.run_length},
             layer.by_input.data(), layer.maps, sums.data());
    std::vector<float>& values = trace.values.emplace_back(sums.size() / layer.pooled);
    std::vector<int>& windows = trace.windows.emplace_back(values.size());
    for (int first = 0, i = 0; first < std::ssize(layer.starts); first += layer.pooled) {
      for (int map = 0; map < layer.maps; ++map, ++i) {
        int best = first;
        float most = sums[best * layer.maps + map];
        for (int other = first + 1; other < first + layer.pooled; ++other) {
          const float sum = sums[other * layer.maps + map];
          best = sum > most ? other : best;
          most = std::max(most, sum);
        }
        const float value = most + weights_[layer.first_bias() + map];
        values[i] = &layer == &layers_.back() ? value : std::max(value, 0.0F);
        windows[i] = layer.starts[best];
      }
    }
  }
  trace.descriptor = trace.values.back();
  as_vector(trace.descriptor).normalize();
  return trace;
}

void Network::add_gradient(const Trace& trace, std::span<const float> slope,
                           std::span<float> gradient) const {
  const auto direction = as_vector(trace.descriptor);
  Eigen::VectorXf by_output = (as_vector(slope) - direction.dot(as_vector(slope)) * direction) /
                              std::max(as_vector(trace.values.back()).norm(), 1e-6F);
  auto by_weight = as_vector(gradient);
  const auto weights = as_vector(weights_);

  // Pooling and ReLU leave few outputs with a gradient, so those are back-propagated one by one.
  for (int index = static_cast<int>(layers_.size()) - 1; index >= 0; --index) {
    const Layer& layer = layers_[index];
    const int length = layer.run_length;
    const auto input = as_vector(trace.values[index]);
    Eigen::VectorXf by_input = Eigen::VectorXf::Zero(index > 0 ? input.size() : 0);
    for (int i = 0; i < by_output.size(); ++i) {
      const float share = by_output[i];
      if (share == 0) continue;
      const int map = i % layer.maps;
      by_weight[layer.first_bias() + map] += share;
      int weight = layer.first_weight + map * layer.window();
      for (const int run : layer.runs) {
        const int at = trace.windows[index][i] + run;
        by_weight.segment(weight, length) += share * input.segment(at, length);
        if (index > 0) by_input.segment(at, length) += share * weights.segment(weight, length);
        weight += length;
      }
    }
    if (index > 0) by_output = (input.array() > 0).select(by_input, 0);
  }
}

}  // namespace billow
