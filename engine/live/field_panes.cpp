#include "live/field_panes.hpp"

#include "grid/calculus.hpp"
#include "live/source_use.hpp"
#include "methods/patches/bands.hpp"
#include "methods/patches/detail_synthesis.hpp"
#include "methods/patches/options.hpp"

namespace billow {
namespace {

SourceBands bands_of(const Frame& frame) {
  SourceBands bands(
      frame.preset().source.grid,
      std::min(frame.preset().motion_factor(), frame.preset().source.grid.shortest_side()));
  TransferOptions options = transfer_options(frame.preset());
  options.strength = 1;
  bands.update(
      frame.source->view(), options,
      speed_in_smoke(frame.target->density, frame.target->velocity, options.mask_threshold));
  return bands;
}

/// A few times the RMS of the quantity in the source's smoke.
float colour_range(ViewMode mode, const SourceBands& bands) {
  if (mode == ViewMode::lattice) return 1;
  if (mode == ViewMode::speed) return std::max(2.5F * std::sqrt(bands.mean_square_speed()), 0.01F);
  double squares = 0;
  double cells = 1;
  for (const Span& span : bands.mask().region().spans()) {
    for (ivec3 cell = span.start; cell.x < span.end(); cell.x += 3) {
      if (bands.mask().fine()[cell] == 0) continue;
      ++cells;
      if (mode != ViewMode::detail) {
        squares += std::pow(vorticity_at(bands.high(), cell, axis_pairs[0]), 2);
        continue;
      }
      for (const Field& u : bands.high()) squares += u[cell] * u[cell];
    }
  }
  const double times = mode == ViewMode::divergence ? 0.75 : 3;
  return static_cast<float>(std::max(times * std::sqrt(squares / cells), 1e-3));
}

/// Returns the scalar that the view shows, or zeros if the flow has none of that name.
Field shown_scalar(const StoredFlow& flow, std::string_view name) {
  const Field* values = name == "density" ? &flow.density : find_channel(flow.channels, name);
  return values != nullptr ? values->clone() : Field(flow.density.grid());
}

/// Draws the strongest vorticity as if it were smoke, which shows vortices as tubes.
Volume vorticity_volume(const FaceField& velocity, std::span<const Solid> solids,
                        const View& view) {
  const Grid& grid = velocity.grid();
  Field tubes(grid);
  for_each_cell(Region(grid.cells().grown(ivec3(-1))), [&](ivec3 cell) {
    float squares = 0;
    for (const AxisPair pair : axis_pairs) {
      const float curl = (vorticity_at(velocity, cell, pair) +
                          vorticity_at(velocity, cell + unit(pair.a) + unit(pair.b), pair)) /
                         2;
      squares += curl * curl;
    }
    tubes[cell] = glm::smoothstep(1.0F, 1.6F, std::sqrt(squares) / view.range);
  });
  RenderOptions render{.opacity = 80,
                       .lit = colour_of(Quantity::vorticity, 0.93F),
                       .shaded = colour_of(Quantity::vorticity, 0.66F)};
  render.ground = view.request.live.render.ground;
  return light_smoke({tubes, {}, solids}, render);
}

std::shared_ptr<const Pane> field_pane(const View& view, const Field& scalar,
                                       const FaceField& velocity, std::span<const Solid> solids,
                                       int cell_size) {
  const ViewOptions& options = view.request.options;
  const bool is_volume = options.shows_volumes(scalar.grid().dim());
  const Grid& grid = is_volume ? velocity.grid() : scalar.grid();
  Pane pane{grid, refined(solids, velocity.grid(), grid.size().x / velocity.grid().size().x)};
  if (is_volume) {
    pane.volume = vorticity_volume(velocity, solids, view);
  } else {
    pane.slice = make_slice(scalar, velocity, cell_size, options.plane.in(grid), view.quantity,
                            options.mode == ViewMode::lattice ? 1 : view.range);
  }
  return std::make_shared<const Pane>(std::move(pane));
}

Field use_of_source(const ViewedRun& run, const ViewOptions& options) {
  const Grid& grid = run.frame->source->density.grid();
  std::vector<std::shared_ptr<const Frame>> frames = run.history;
  frames.push_back(run.frame);
  return source_use(grid, frames, options.plane.in(grid));
}

/// The source's smoke shows faintly through the map of its use.
std::shared_ptr<const Pane> use_pane(const View& view, const ViewedRun& run) {
  constexpr float faintly = 0.3F;
  const StoredFlow& source = *run.frame->source;
  const Grid& grid = source.density.grid();
  const Plane plane = view.request.options.plane.in(grid);
  Slice slice = make_slice(source.density, source.velocity, 1, plane, Quantity::density, 1);
  const Slice use = make_slice(use_of_source(run, view.request.options), source.velocity, 1, plane,
                               Quantity::channel, view.range);
  std::ranges::transform(
      use.picture.rgba, slice.picture.rgba, slice.picture.rgba.begin(),
      [&](float map, float smoke) {
        return static_cast<std::uint8_t>(std::lerp(map, std::max(map, smoke), faintly));
      });
  return std::make_shared<const Pane>(Pane{grid, source.solids, std::nullopt, std::move(slice)});
}

}  // namespace

void make_field_panes(View& view) {
  constexpr std::array quantities{Quantity::density,    Quantity::speed, Quantity::vorticity,
                                  Quantity::divergence, Quantity::speed, Quantity::density,
                                  Quantity::channel};
  const ViewOptions& options = view.request.options;
  const bool detail_only = options.mode == ViewMode::detail;
  const bool shows_use = options.shows_patches_by(PatchColours::use);
  const std::string name = options.mode == ViewMode::channel ? options.channel : "density";
  const SourceBands bands = bands_of(view.frame());
  view.quantity = quantities[static_cast<int>(options.mode)];
  view.range = colour_range(options.mode, bands);
  if (options.mode == ViewMode::channel)
    view.range = peak(shown_scalar(*view.frame().target, name));
  if (shows_use) view.range = peak(use_of_source(view.request.live, options));
  view.range = std::max(view.range, 1e-6F) * options.range_scale;

  const auto pane_of = [&](const PaneSubject& subject) {
    const Frame& frame = *subject.run.frame;
    const StoredFlow* flow = subject.flow();
    if (flow == nullptr) {
      const auto motion = detail_only ? result_detail : result_velocity;
      return field_pane(view, result_scalar(frame, name), motion(frame, options.stage),
                        frame.solids, 1);
    }
    const bool is_source = subject.part == PanePart::source;
    const auto pane_with = [&](const FaceField& velocity) {
      return field_pane(view, shown_scalar(*flow, name), velocity, flow->solids,
                        is_source ? 1 : frame.preset().motion_factor());
    };
    if (is_source && shows_use) return use_pane(view, subject.run);
    if (!detail_only) return pane_with(flow->velocity);
    if (!is_source) return pane_with(FaceField(flow->density.grid()));
    return &frame == &view.frame() ? pane_with(bands.high()) : pane_with(bands_of(frame).high());
  };
  for (std::size_t place = 0; place < View::places; ++place) {
    if (view.subjects[place].run.frame) view.panes[place] = pane_of(view.subjects[place]);
  }
}

}  // namespace billow
