#include "figure/figure.hpp"

#include <fmt/format.h>

#include "bake/bake_folder.hpp"
#include "core/byte.hpp"
#include "core/error.hpp"
#include "figure/pane_layout.hpp"
#include "figure/panes.hpp"
#include "figure/picture_drawing.hpp"
#include "figure/plot_drawing.hpp"
#include "figure/svg_drawing.hpp"
#include "formats/pictures/png.hpp"
#include "formats/pictures/video.hpp"
#include "formats/text.hpp"
#include "grid/resize.hpp"
#include "render/ray_march.hpp"
#include "render/tone.hpp"

namespace billow {
namespace {

std::string extension_of(const std::filesystem::path& path) {
  return lower_case(path.extension().string());
}

void paste_pane(PictureDrawing& drawing, const View& view, std::size_t place,
                const Projection& projection, const Rect& area) {
  constexpr int widest_smoothed = 8192;
  const Pane& pane = *view.panes[place];
  const glm::ivec2 size = glm::max(glm::round(area.max - area.min), 1.0F);
  if (pane.volume) {
    drawing.paste(tone_mapped(draw_volume(*pane.volume, projection.rays(), size),
                              view.request.live.render.background, Alpha::opaque),
                  area);
    return;
  }
  // A field shows its cells, but an exemplar's look has none.
  const Image& picture = pane.slice->picture;
  const bool is_smoothed = view.request.options.mode == ViewMode::smoke || size.x < picture.width;
  drawing.paste(is_smoothed && std::max(size.x, size.y) <= widest_smoothed
                    ? resized_image(picture, size.x, size.y)
                    : picture,
                area);
}

/// Keeps the hues, and makes the dark ground of the fields white.
Image with_lightness_inverted(Image picture) {
  const auto inverted = [](vec3 c) {
    return c + 1.0F - std::max({c.r, c.g, c.b}) - std::min({c.r, c.g, c.b});
  };
  const vec3 ground = inverted(colour_of(Quantity::density, 0));
  for (std::size_t i = 0; i < picture.rgba.size(); i += 4) {
    std::uint8_t* pixel = &picture.rgba[i];
    const vec3 colour = inverted(vec3(pixel[0], pixel[1], pixel[2]) / 255.0F) / ground;
    for (int c = 0; c < 3; ++c) pixel[c] = to_byte(std::min(colour[c], 1.0F));
  }
  return picture;
}

}  // namespace

FigureMaker::FigureMaker(const SharedShot& shot, const std::vector<Pin>& pins,
                         FigureOptions options, double budget)
    : options_(std::move(options)), budget_(budget), live_(shot, budget, [] {}) {
  pins_.assign(pins);
}

FigureMaker::FigureMaker(const SharedShot& shot, const Runs& known, FigureOptions options,
                         double budget)
    : options_(std::move(options)),
      budget_(budget),
      live_(shot, budget, [] {}, known.live.overview().slots) {
  pins_.copy_from(known.pins);
}

void FigureMaker::check(const std::filesystem::path& path) const {
  const SmokeShot& shot = live_.shot().require_smoke("a figure");
  std::vector<std::string> extensions{".png", options_.plot ? ".svg" : ".mp4"};
  if (options_.plot) extensions.emplace_back(".csv");
  if (options_.plot == PlotKind::panes) extensions.emplace_back(".json");
  if (std::ranges::count(extensions, extension_of(path)) == 0)
    throw InputError(fmt::format("the file of {} must end in {}, and {} does not",
                                 options_.plot ? "a plot" : "the views (figure.plot is none)",
                                 listed(extensions, "or"), path.string()));
  if (options_.frame > shot.frames())
    throw InputError(fmt::format("figure.frame is {}, and the run has {} frames", options_.frame,
                                 shot.frames()));
  if (extension_of(path) == ".mp4") {
    if (options_.first > options_.frame)
      throw InputError(fmt::format("figure.first is {}, which is after the last frame, {}",
                                   options_.first, options_.frame));
    check_video_encoder();
  }
  if (pins_.display != PinDisplay::none && pins_.on_show().empty())
    throw InputError("figure.panes=runs and figure.wipe need a pin, and the preset shows none");
  const std::string& channel = options_.view.channel;
  if (options_.view.mode == ViewMode::channel && channel != "density" &&
      std::ranges::count(shot.setup().channels(Role::target), channel) == 0)
    throw InputError(
        fmt::format("figure.channel is \"{}\", which the run lacks", shortened(channel, 60)));
}

std::vector<std::string> FigureMaker::write(const std::filesystem::path& path) {
  const bool has_views = !options_.plot || is_of_one_frame(*options_.plot);
  if (options_.frame == 0) options_.frame = live_.shot().frames();
  pins_.has_plain_labels = true;
  pins_.columns = options_.columns;
  pins_.display = PinDisplay::none;
  if (has_views && options_.panes == Panes::runs) pins_.display = PinDisplay::side_by_side;
  if (has_views && options_.panes < Panes::runs && (options_.wipe > 0 || options_.sweep))
    pins_.display = PinDisplay::wipe;
  check(path);
  if (options_.panes == Panes::methods) methods_.emplace(live_.shot(), budget_, [] {});

  if (options_.plot) {
    write_plot(path);
  } else if (extension_of(path) == ".mp4") {
    write_views_as_video(path);
  } else {
    make_view_of(options_.frame);
    write_png(path, draw_views(), Alpha::opaque);
  }
  add_notes_on_pins();
  return notes_;
}

void FigureMaker::add_notes_on_pins() {
  const std::vector<const PinnedRun*> shown = pins_.on_show();
  for (const PinnedRun& pin : pins_.all()) {
    if (!pin.note.empty()) notes_.push_back(fmt::format("{}: {}", pin.label, pin.note));
    if (!shown.empty() && !pin.saved.is_hidden && std::ranges::count(shown, &pin) == 0)
      notes_.push_back(fmt::format("{} is left out, as only the latest pins have room", pin.label));
  }
}

void FigureMaker::wait_until(int frame, FunctionRef<bool()> is_ready) {
  const Measure measure = options_.plot ? measure_for(*options_.plot) : Measure::none;
  const bool is_of_pins = !methods_ && (options_.plot || pins_.display != PinDisplay::none);
  live_.wait_until(frame, measure, [&] {
    if (methods_) methods_->update(frame, measure);
    if (is_of_pins) pins_.update(live_.shot().shared_from_this(), frame, budget_, measure);
    for (const PinnedRun& pin : pins_.all()) {
      if (is_of_pins && !pin.saved.is_hidden && !pin.error.empty())
        throw InputError(fmt::format("pins.{}: {}", &pin - pins_.all().data(), pin.error));
    }
    const auto slots = std::span(live_.overview().slots).subspan(1, frame);
    const auto done =
        std::ranges::count_if(slots, [](const auto& slot) { return slot.exact_stats != nullptr; });
    // Once a video has begun, its frames report by themselves.
    if (!view_ && done > std::exchange(reported_, done))
      report_progress("Computing", static_cast<int>(done), frame);
    return is_ready();
  });
}

void FigureMaker::make_view_of(int frame) {
  ViewOptions options = options_.view;
  options.relief = false;
  options.spectra = options_.plot == PlotKind::spectra;
  options.measured.reset();
  if (options_.plot == PlotKind::panes)
    options.measured = {static_cast<std::size_t>(options_.compared[0]),
                        static_cast<std::size_t>(options_.compared[1])};
  std::optional<ViewRequest> request;
  wait_until(frame, [&] {
    const Timeline::Slot& slot = live_.overview().slots[frame];
    if (slot.status() != FrameStatus::exact || runs().awaits_a_pin(frame)) return false;
    request = runs().request_for(slot.frame, options);
    return request && (!methods_ || request->runs.size() == runs().plotted().size());
  });
  for (const PinnedRun* pin : pins_.on_show()) {
    if (pin->frame_beside(live_.shot(), frame) == 0)
      throw InputError(fmt::format(
          "{} has nothing to show beside frame {} of {}: it has the frames {} to {} of {}",
          pin->label, live_.shot().number_of(frame), live_.shot().description(),
          pin->shot->number_of(1), pin->shot->number_of(pin->shot->frames()),
          pin->shot->description()));
  }
  View view = make_view(*request, view_ ? &*view_ : nullptr);
  view_ = view.is_draft() ? refine_view(std::move(view)) : std::move(view);
  if (options.measured && !view_->comparison)
    throw InputError(
        fmt::format("figure.pane and figure.other_pane are {} and {}, and one of those is empty",
                    options_.compared[0], options_.compared[1]));
}

float FigureMaker::text_height() const {
  if (options_.text > 0) return static_cast<float>(options_.text);
  const auto diagonal = static_cast<float>(std::hypot(options_.width, options_.height));
  return std::max(std::round(diagonal / (options_.plot ? 42.0F : 64.0F)), 10.0F);
}

Image FigureMaker::draw_views() const {
  const View& view = *view_;
  const vec3 background = view.request.live.render.background;
  const glm::ivec2 size(options_.width, options_.height);
  PictureDrawing drawing(size, Paint(background, 1), text_height());
  Rect whole{Point(0), size};
  if (options_.colour_bar && options_.view.mode != ViewMode::smoke) {
    whole.max.y = std::max(whole.max.y - std::round(drawing.em(1.6F)), whole.max.y / 2);
    const Palette& palette = background.g > 0.5F ? on_white : on_dark;
    drawing.fill({{0, whole.max.y}, size}, Paint(background, 1));
    draw_colour_bar(drawing, view,
                    {{0, whole.max.y + drawing.em(0.3F)}, Point(size) - drawing.em(0.4F)},
                    palette.text);
  }

  const Viewpoint viewpoint{
      at_frame(live_.shot().preset().camera, live_.shot().number_of(view.frame().stats.frame)),
      view.framing, options_.pan, options_.zoom};
  const PaneStyle style{options_.guides, options_.wipe, options_.labels};
  const auto draw = [&](std::size_t place, const Rect& area) {
    draw_pane(drawing, view, place, viewpoint, area, style,
              [&](std::size_t shown, const Projection& projection, const Rect& within) {
                paste_pane(drawing, view, shown, projection, within);
              });
  };
  const PaneLayout layout{options_.arrangement, options_.enlarged, std::round(drawing.em(0.25F))};
  if (options_.panes == Panes::result) {
    draw(View::result, whole);
  } else {
    const std::vector<Projection> panes = lay_out_panes(view, viewpoint, whole, layout);
    for (std::size_t place = 0; place < panes.size(); ++place) draw(place, panes[place].area());
  }
  return options_.invert ? with_lightness_inverted(drawing.picture()) : drawing.picture();
}

void FigureMaker::write_views_as_video(const std::filesystem::path& path) {
  const TemporaryFolder folder;
  const Shot& shot = live_.shot();
  PictureSequence pictures{.folder = folder.path(), .options = shot.preset().movie};
  pictures.options.fps = movie_rate(shot);
  for (int frame = options_.first; frame <= options_.frame; ++frame) {
    make_view_of(frame);
    pictures.numbers.push_back(frame);
    if (options_.sweep)
      options_.wipe = static_cast<float>(options_.frame - frame) /
                      static_cast<float>(std::max(options_.frame - options_.first, 1));
    write_png(pictures.file(pictures.count() - 1), draw_views(), Alpha::opaque);
    report_progress("Drawing", pictures.count(), options_.frame - options_.first + 1);
  }
  report_progress("Encoding the video", 0, 0);
  write_video(path, pictures);
}

void FigureMaker::write_plot(const std::filesystem::path& path) {
  const PlotKind kind = *options_.plot;
  if (is_of_one_frame(kind)) make_view_of(options_.frame);
  if (kind != PlotKind::spectra && kind != PlotKind::panes) {
    wait_until(is_of_one_frame(kind) ? options_.frame : live_.shot().frames(), [&] {
      return live_.overview().idle && (methods_ ? methods_->is_idle() : !pins_.is_working());
    });
  }
  if (extension_of(path) == ".json") {
    write_file(path, view_->comparison->to_json());
    return;
  }
  Plot plot = make_plot(kind, runs(), view_ ? &*view_ : nullptr);
  std::erase_if(plot.curves, [&](const Curve& curve) {
    if (curve.points.empty()) notes_.push_back(curve.name + " is left out, as it has no points");
    return curve.points.empty();
  });
  if (plot.curves.empty())
    throw InputError(fmt::format("the plot {} has no points with method={} in this run",
                                 plot_names.at(static_cast<std::size_t>(kind)),
                                 live_.shot().preset().method));
  if (extension_of(path) == ".csv") {
    write_file(path, plot.to_csv());
    return;
  }

  const Palette& palette = options_.white ? on_white : on_dark;
  const glm::ivec2 size(options_.width, options_.height);
  const auto draw = [&](Drawing& drawing) {
    const Point margin(drawing.em(0.5F));
    if (!draw_plot(drawing, {margin, Point(size) - margin}, plot,
                   options_.log ? AxisScale::log : AxisScale::linear, palette, PlotRoom::ample))
      throw InputError(
          "the text leaves no room for the plot; lower figure.text, or raise its size");
  };
  if (extension_of(path) == ".svg") {
    SvgDrawing drawing(size, palette.ground, text_height());
    draw(drawing);
    write_file(path, drawing.file());
    return;
  }
  PictureDrawing drawing(size, palette.ground, text_height());
  draw(drawing);
  write_png(path, drawing.picture(), Alpha::opaque);
}

}  // namespace billow
