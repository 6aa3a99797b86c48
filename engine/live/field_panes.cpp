#include "live/field_panes.hpp"

#include "grid/calculus.hpp"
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
  render.ground = view.request.render.ground;
  return light_smoke({tubes, {}, solids}, render);
}

}  // namespace

void make_field_panes(View& view) {
  constexpr std::array quantities{Quantity::density,    Quantity::speed, Quantity::vorticity,
                                  Quantity::divergence, Quantity::speed, Quantity::density,
                                  Quantity::channel};
  const ViewOptions& options = view.request.options;
  const Frame& frame = *view.request.frame;
  const StoredFlow& target = *frame.target;
  const bool is_of_channel = options.mode == ViewMode::channel;
  const std::string name = is_of_channel ? options.channel : "density";
  const Field of_target = shown_scalar(target, name);
  const SourceBands bands = bands_of(frame);
  view.quantity = quantities[static_cast<int>(options.mode)];
  view.range = is_of_channel ? std::max(peak(of_target), 1e-6F) : colour_range(options.mode, bands);
  if (options.mode != ViewMode::lattice) view.range *= options.range_scale;

  const auto pane_of = [&](const Field& scalar, const FaceField& velocity,
                           const std::vector<Solid>& solids, int cell_size) {
    const bool is_volume = options.shows_volumes(scalar.grid().dim());
    const Grid& grid = is_volume ? velocity.grid() : scalar.grid();
    const int ratio = grid.size().x / velocity.grid().size().x;
    const auto pane = std::make_shared<Pane>(Pane{grid, refined(solids, velocity.grid(), ratio)});
    if (is_volume) {
      pane->volume = vorticity_volume(velocity, solids, view);
    } else {
      pane->slice =
          make_slice(scalar, velocity, cell_size, grid.dim() == 3 ? options.plane : Plane{},
                     view.quantity, view.range);
    }
    return pane;
  };
  const bool detail_only = options.mode == ViewMode::detail;
  const auto result_pane = [&](const Frame& of) {
    return pane_of(
        result_scalar(of, name),
        detail_only ? result_detail(of, options.stage) : result_velocity(of, options.stage),
        of.solids, 1);
  };
  for (std::size_t i = 0; i < view.request.methods.size(); ++i)
    view.panes.at(i) = result_pane(*view.request.methods[i]);
  if (!view.request.methods.empty()) return;

  const FaceField no_detail(target.density.grid());
  view.panes = {
      pane_of(of_target, detail_only ? no_detail : target.velocity, target.solids,
              frame.preset().motion_factor()),
      pane_of(shown_scalar(*frame.source, name),
              detail_only ? bands.high() : frame.source->velocity, frame.source->solids, 1),
      result_pane(frame), view.request.pinned ? result_pane(*view.request.pinned) : nullptr};
}

}  // namespace billow
