#pragma once

#include <optional>

#include "solver/flow.hpp"

namespace billow {

/// One frame of a flow that owns its fields.
struct StoredFlow {
  StoredFlow() = default;
  /// Makes the empty frame before the first.
  StoredFlow(const Grid& grid, std::span<const std::string> channel_names,
             bool has_obstacles = false);
  explicit StoredFlow(const FlowFrame& frame);
  /// Copies the part of `frame` in `box`, without its solids. It is zero where `frame` ends.
  StoredFlow(const FlowFrame& frame, const Box& box);

  FlowFrame view() const;
  std::size_t bytes() const;
  /// This leaves out the mask of obstacles, which only imported flows have.
  void archive(Archive& archive);

  int number = 0;
  Field density;
  FaceField velocity;
  std::vector<Solid> solids;
  std::optional<Field> obstacles;
  std::vector<Channel> channels;
};

}  // namespace billow
