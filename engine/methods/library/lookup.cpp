#include "methods/library/lookup.hpp"

#include <nanoflann.hpp>

#include "methods/library/vectors.hpp"

namespace billow {

struct Lookup::Tree {
  using Points = Eigen::Matrix<float, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

  explicit Tree(Points rows)
      : points(std::move(rows)), search(static_cast<int>(points.cols()), points) {}

  Points points;
  nanoflann::KDTreeEigenMatrixAdaptor<Points> search;
};

Lookup::Lookup(const Library& library, const LibraryOptions& options)
    : index_(library.index()), motion_weight_(options.motion_weight) {
  std::vector<Match> all;
  for (int clip = 0; clip < std::ssize(index_.clips); ++clip) {
    const int length = index_.clips[clip].length();
    for (int frame = 0; frame < length; frame += Clip::stride) {
      all.push_back({clip, frame});
      if (frame >= options.fade - 1 && frame + 2 * options.fade <= length)
        matches_.push_back(all.back());
    }
  }
  constexpr std::size_t max_frames_per_match = 16;  // With fewer matches, all frames are indexed.
  if (max_frames_per_match * matches_.size() < all.size()) matches_ = std::move(all);
  Tree::Points points(matches_.size(), index_.describer.length());
  for (int i = 0; i < points.rows(); ++i) {
    const Descriptor point = index_.describer.weighted(
        index_.clips[matches_[i].clip].descriptors[matches_[i].frame / Clip::stride],
        motion_weight_);
    points.row(i) = as_vector(point);
  }
  tree_ = std::make_unique<Tree>(std::move(points));
}

Lookup::~Lookup() = default;

Lookup::Match Lookup::nearest(const Descriptor& descriptor) const {
  Eigen::Index found = 0;
  float squared_distance = 0;
  tree_->search.query(index_.describer.weighted(descriptor, motion_weight_).data(), 1, &found,
                      &squared_distance);
  return matches_[found];
}

float Lookup::distance(const Descriptor& descriptor, Match match) const {
  Descriptor apart = index_.clips[match.clip].descriptors[match.frame / Clip::stride];
  as_vector(apart) -= as_vector(descriptor);
  apart = index_.describer.weighted(std::move(apart), motion_weight_);
  return as_vector(apart).norm();
}

}  // namespace billow
