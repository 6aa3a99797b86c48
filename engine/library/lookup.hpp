#pragma once

#include <memory>

#include "library/library_file.hpp"

namespace billow {

/// Finds the moment of a library that is most like a patch, with a kd-tree. Any thread may ask.
class Lookup {
 public:
  struct Match {
    int clip = 0;
    int frame = 0;
  };

  /// Only moments that have room to fade in, be seen and fade out are found, unless hardly any has.
  Lookup(const Library& library, const LibraryOptions& options);
  ~Lookup();

  Match nearest(const Descriptor& descriptor) const;
  /// Under Eq. 4. The frame must have a descriptor.
  float distance(const Descriptor& descriptor, Match match) const;

 private:
  struct Tree;

  const LibraryIndex& index_;
  float motion_weight_;
  std::vector<Match> matches_;
  std::unique_ptr<Tree> tree_;
};

}  // namespace billow
