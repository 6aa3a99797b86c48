#include "import/read/dense_times.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "core/error.hpp"
#include "formats/volumes/dense.hpp"
#include "import/choose/dense_axes.hpp"

namespace billow {

std::vector<SetFrame> list_set_frames(const Selection& selection, const std::string& letters) {
  const Track& density = selection.density;
  std::vector<SetFrame> all;
  double latest = -std::numeric_limits<double>::infinity();
  for (int file = 0; file < selection.files(); ++file) {
    const GridHeader header = density.header_in(selection.file_of(density, file));
    const int frames = frames_in_set(density, header, letters);
    const std::vector<double>& times = header.layout.times;
    with_error_context(selection.file_of(density, file).string(), [&] {
      check_frame_count(std::ssize(all) + frames, header);
      if (selection.files() == 1) return;
      if (frames == 0 || std::ssize(times) < frames || times.front() <= latest) {
        throw InputError(
            fmt::format("its shape {} has a time axis, but it is one of {} numbered files whose "
                        "times do not go on from one to the next; name one of them, or call that "
                        "axis b in files.axes if it is a batch of runs",
                        shape_text(header), selection.files()));
      }
      latest = times[frames - 1];
    });
    for (int frame = 0; frame < frames; ++frame) all.push_back({file, frame});
  }
  return all;
}

std::string letters_in_set(const Track& track, const GridHeader& header, std::string letters) {
  if (track.lengths(header).size() < letters.size()) std::erase(letters, 't');
  return letters;
}

int frames_in_set(const Track& track, const GridHeader& header, const std::string& letters) {
  const std::vector<std::int64_t> lengths = track.lengths(header);
  const std::size_t axis = letters_in_set(track, header, letters).find('t');
  if (axis >= lengths.size()) return 1;
  return static_cast<int>(std::min<std::int64_t>(lengths[axis], std::numeric_limits<int>::max()));
}

std::vector<std::int64_t> lengths_of_a_frame(const Track& track, const GridHeader& header,
                                             const std::string& letters) {
  std::string all = letters_in_set(track, header, letters);
  if (track.packed_axis) all.insert(std::min<std::size_t>(*track.packed_axis, all.size()), 1, 'f');
  std::vector<std::int64_t> lengths = long_axes(header);
  if (const std::size_t time = all.find('t'); time < lengths.size())
    lengths.erase(lengths.begin() + static_cast<std::ptrdiff_t>(time));
  return lengths;
}

void even_out_rounding(std::vector<double>& times) {
  if (times.size() < 3) return;
  const double step = (times.back() - times.front()) / static_cast<double>(times.size() - 1);
  const double rounding = std::numeric_limits<float>::epsilon() *
                          std::max(std::abs(times.front()), std::abs(times.back()));
  std::vector<double> even;
  for (const double time : times) {
    even.push_back(times.front() + step * static_cast<double>(even.size()));
    if (static_cast<float>(time) != time || std::abs(time - even.back()) > rounding) return;
  }
  times = std::move(even);
}

}  // namespace billow
