#include "import/sequence.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "core/error.hpp"
#include "core/parallel.hpp"
#include "formats/text.hpp"
#include "grid/channel.hpp"
#include "grid/row_reader.hpp"
#include "import/read/held_flow.hpp"

namespace billow {
namespace {

/// Averages a cell-centred velocity onto the faces. If the velocity is only stored in the smoke, a
/// face at the smoke's edge takes the one value beside it.
void move_to_faces(Array& velocity, bool is_clipped) {
  const Array centres = velocity;
  for_each_cell(velocity.grid.cells(), [&](ivec3 cell) {
    for (int axis = 0; axis < velocity.channels; ++axis) {
      const float here = centres.at(cell)[axis];
      const float behind = centres.at(glm::max(cell - unit(axis), 0))[axis];
      velocity.at(cell)[axis] =
          (here + behind) / (is_clipped && (here == 0 || behind == 0) ? 1.0F : 2.0F);
    }
  });
}

}  // namespace

Sequence::Sequence(ImportOptions options, std::shared_ptr<const HeldFlow> held,
                   FunctionRef<void(const Grid&)> check_grid)
    : options_(std::move(options)), selection_(select_grids(options_, std::move(held))) {
  open_reader(options_);
  with_error_context(options_.path, [&] { check_grid(header().grid); });
  const Track* flame = selection_.flame();
  burns_ = flame != nullptr && !reader_->is_always_empty(*flame);
  if (burns_ && reader_->is_always_empty(selection_.density)) {
    selection_.density = *flame;
    selection_.has_smoke = false;
    open_reader(options_);
  }

  settle_everything();
}

void Sequence::open_reader(const ImportOptions& options) {
  const auto read = selection_.held                    ? read_held_frames
                    : selection_.density.header.sparse ? read_sparse_frames
                                                       : read_dense_frames;
  reader_ = read(selection_, options);
}

Placement Sequence::placement(int index) const {
  Placement placement = placement_;
  if (header().to_world.size() > 1) placement.to_world = header().to_world[index];
  placement.step = step_until(index);
  placement.time =
      header().times_are_seconds ? header().times[index] : number(index) / placement.fps;
  return placement;
}

double Sequence::step_until(int index) const {
  if (frames() < 2) return 1;
  if (header().times_are_seconds) return header().pace_until(index) * mean_gap(header().numbers);
  index = std::clamp(index, 1, frames() - 1);
  return number(index) - number(index - 1);
}

std::vector<std::string> Sequence::channel_names() const {
  std::vector<std::string> names;
  names.reserve(selection_.channels.size());
  for (const Track& channel : selection_.channels) names.push_back(channel.name);
  return names;
}

int Sequence::frames_at_once() const {
  constexpr std::int64_t most_cells = 500'000;
  // The frames that a caller hands over come in order, and so do those of one packed file.
  if (selection_.held || selection_.files() < frames()) return 1;
  return static_cast<int>(
      std::clamp<std::int64_t>(most_cells / grid().cells().volume(), 1, Chunks::most));
}

bool Sequence::is_faint() const {
  constexpr float faintest_usual = 0.1F;
  return peak_density_ > 0 && peak_density_ < faintest_usual && !burns_ && !is_live();
}

bool Sequence::is_dense() const {
  constexpr float densest_usual = 16;
  return peak_density_ > densest_usual && !is_live();
}

Grid Sequence::grid() const {
  const ivec3 size = header().grid.size();
  return placement_.z_up ? Grid(3, {size.x, size.z, size.y}) : header().grid;
}

bool Sequence::is_in(const std::filesystem::path& folder) const {
  std::error_code ignored;
  return std::filesystem::equivalent(selection_.density.series->first_file().parent_path(), folder,
                                     ignored);
}

std::filesystem::file_time_type Sequence::last_change() const {
  if (selection_.held) return selection_.held->made_at();
  auto latest = std::filesystem::file_time_type::min();
  std::vector<Track> tracks = selection_.velocity;
  tracks.push_back(selection_.density);
  tracks.insert(tracks.end(), selection_.channels.begin(), selection_.channels.end());
  for (const Track& track : tracks) {
    std::error_code ignored;
    for (const auto& [number, file] : track.series->files)
      latest = std::max(latest, std::filesystem::last_write_time(file, ignored));
  }
  return latest;
}

std::string Sequence::file_checksum(int index) const {
  if (selection_.held || selection_.files() != frames()) return checksum(index);
  std::set<std::filesystem::path> files{selection_.file_of(selection_.density, index)};
  for (const auto* tracks : {&selection_.colours, &selection_.velocity, &selection_.channels}) {
    for (const Track& track : *tracks) files.insert(selection_.file_of(track, index));
  }
  Checksum sum;
  for (const std::filesystem::path& file : files) sum.add_file(file);
  return sum.text();
}

std::string Sequence::checksum(int index) const {
  if (!channel_readings_.find(index)) read(index);
  std::string held =
      flow_readings_.find(index).value_or("") + channel_readings_.find(index).value_or("");
  // These are rounded, as some are worked out from the times of all frames.
  const auto add = [&](double number) { held += fmt::format(" {:.5g}", number); };
  const SequenceHeader& says = header();
  add(says.times.empty() ? number(index) : says.times[index]);
  add(says.fps.value_or(0));
  add(says.scale ? velocity_scale(index) : 0);
  for (int entry = 0; entry < 16 && !says.to_world.empty(); ++entry)
    add(says.to_world[says.to_world.size() > 1 ? index : 0][entry / 4][entry % 4]);
  return fingerprint(held);
}

void Sequence::record_reading(int index, const StoredFrame& frame,
                              WithChannels with_channels) const {
  const std::string subject = fmt::format("frame {} of {}", number(index), options_.path);
  Checksum flow;
  for (const Array* array : {&frame.density, &frame.velocity, &frame.obstacles})
    flow.add(array->values);
  flow_readings_.record(index, flow, subject);
  if (with_channels == WithChannels::no) return;
  Checksum channels;
  for (const Array& channel : frame.channels) channels.add(channel.values);
  channel_readings_.record(index, channels, subject);
}

void Sequence::scale_smoke(StoredFrame& frame, float factor) const {
  if (factor == 1) return;
  for (float& value : frame.density.values) value *= factor;
  for (std::size_t i = 0; i < frame.channels.size(); ++i) {
    if (!is_colour(selection_.channels[i].name)) continue;
    for (float& value : frame.channels[i].values) value *= factor;
  }
}

StoredFrame Sequence::read(int index, WithChannels with_channels) const {
  StoredFrame frame = reader_->read(index, with_channels);
  if (!selection_.held) record_reading(index, frame, with_channels);
  const double scale = velocity_scale(index);
  for (float& speed : frame.velocity.values) {
    speed *= static_cast<float>(scale);
    if (std::abs(speed) <= Grid::longest_side) continue;
    throw InputError(
        fmt::format("{}: frame {} moves at {:.3g} cells per frame; files.velocity_scale, now "
                    "{:.3g}, must be wrong",
                    options_.path, number(index), std::abs(speed), scale));
  }
  scale_smoke(frame, 1 / options_.density_unit);
  if (!on_faces_ && has_velocity()) move_to_faces(frame.velocity, is_clipped_);
  for (Array* array : {&frame.density, &frame.velocity, &frame.obstacles}) {
    if (placement_.z_up && !array->empty()) *array = with_y_up(std::move(*array));
  }
  for (Array& channel : frame.channels) {
    if (placement_.z_up) channel = with_y_up(std::move(channel));
  }
  return frame;
}

std::vector<NamedArray> Sequence::named_arrays(int index) const {
  StoredFrame frame = read(index);
  scale_smoke(frame, options_.density_unit);
  if (!selection_.has_smoke || selection_.density_from == DensityFrom::speed)
    std::ranges::fill(frame.density.values, 0.0F);
  std::vector<NamedArray> arrays;
  arrays.push_back({"density", std::move(frame.density)});
  for (std::size_t i = 0; i < frame.channels.size(); ++i)
    arrays.push_back({selection_.channels[i].name, std::move(frame.channels[i])});
  if (has_velocity()) arrays.push_back({"velocity", std::move(frame.velocity)});
  return arrays;
}

const Sequence::MovingSmoke& Sequence::smoke_in(int index) const {
  const std::scoped_lock lock(extents_mutex_);
  if (!extents_.contains(index)) {
    const StoredFrame frame = read(index);
    Field density(grid());
    std::vector<Channel> channels = make_channels(channel_names(), grid());
    copy_to(frame.density, density);
    for (std::size_t i = 0; i < channels.size(); ++i)
      copy_to(frame.channels[i], channels[i].values);
    vec3& speed = extents_.emplace(index, MovingSmoke{{density, channels}}).first->second.top_speed;
    for (std::size_t i = 0; i < frame.velocity.values.size(); ++i) {
      float& most = speed[static_cast<int>(i % frame.velocity.channels)];
      most = std::max(most, std::abs(frame.velocity.values[i]));
    }
  }
  return extents_.at(index);
}

}  // namespace billow
