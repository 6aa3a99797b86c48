#pragma once

#include <memory>

#include "methods/library/library_file.hpp"

namespace billow {

/// Finds the library frame whose descriptor is nearest to a patch's, with a kd-tree. Queries are
/// thread-safe.
class Lookup {
 public:
  struct Match {
    int clip = 0;
    int frame = 0;
  };

  /// Indexes only the frames whose clip has time to fade in, show and fade out, unless hardly any
  /// frame qualifies.
  Lookup(const Library& library, const LibraryOptions& options);
  ~Lookup();

  Match nearest(const Descriptor& descriptor) const;
  /// Returns the weighted distance of Eq. 4. The matched frame must have a descriptor.
  float distance(const Descriptor& descriptor, Match match) const;

 private:
  struct Tree;

  const LibraryIndex& index_;
  float motion_weight_;
  std::vector<Match> matches_;
  std::unique_ptr<Tree> tree_;
};

}  // namespace billow
