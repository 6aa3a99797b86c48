#include "grid/scratch.hpp"

#include <algorithm>
#include <list>

#include "core/assertion.hpp"
#include "core/parallel.hpp"

namespace billow {
namespace {

/// These two are serial, as the second runs in a destructor, where no loop may be cancelled.
void fill_region(Field& field, const Region& region, float value) {
  for (const Span& span : region.spans()) std::fill_n(&field[span.start], span.length, value);
}

/// A region of faces also holds places that are samples of one component, and ghosts of another.
void clear_ghosts(Field& field, const Region& region) {
  const Box samples = field.samples();
  for (const Span& span : region.spans()) {
    const int kept = span.clipped(samples).length;
    if (kept < span.length) std::fill_n(&field[span.start] + kept, span.length - kept, 0.0F);
  }
}

bool is_zero_outside(Field& field, const Region& region) {
  fill_region(field, region, 0);
  const float* first = field.data() - field.grid().first();
  return std::count(first, first + field.grid().storage(), 0.0F) == field.grid().storage();
}

}  // namespace

/// A region that fields are taken for, with what every one of them needs to know about it.
struct ScratchPool::Use {
  Grid grid;
  Region cells;  ///< These are in memory order.
  Region edge;   ///< These spans reach past the cells of the grid.
};

struct ScratchPool::State {
  /// A field is only cleared when it is next taken, and only outside the region of that stage.
  struct Place {
    Grid grid;
    Field field;
    SharedRegion written = std::make_shared<Use>();  ///< It is null while the field is taken.
  };

  /// The stages of a step often take several fields in a row that were used alike.
  struct Difference {
    SharedRegion written;
    SharedRegion wanted;
    Region cells;
  };

  std::list<Place> places;
  Difference last;
};

ScratchPool::ScratchPool() : state_(std::make_shared<State>()) {}

void ScratchPool::reserve(const Grid& grid, int count) const {
  for (auto had = std::ranges::count(state_->places, grid, &State::Place::grid); had < count; ++had)
    state_->places.push_back({grid, Field(grid)});
}

void ScratchPool::release_memory() const {
  for (State::Place& place : state_->places) {
    if (!place.written) continue;
    place.field.release();
    place.written = std::make_shared<Use>();
  }
}

ScratchPool::SharedRegion ScratchPool::shared(const Grid& grid, const Region& region) const {
  const auto is_it = [&](const SharedRegion& use) {
    return use && use->grid == grid && use->cells == region;
  };
  if (is_it(state_->last.wanted)) return state_->last.wanted;
  for (const State::Place& place : state_->places) {
    if (is_it(place.written)) return place.written;
  }
  auto use = std::make_shared<Use>(Use{grid, region.sorted()});
  for (const Span& span : region.spans()) {
    if (span.end() > grid.size().x || span.start.y >= grid.size().y ||
        span.start.z >= grid.size().z)
      use->edge.add(span);
  }
  return use;
}

Field ScratchPool::take(const Grid& grid, const SharedRegion& region, int stagger) const {
  // The field whose last region was most like this one has the least to clear.
  const auto unlikeness = [&](const State::Place& place) {
    if (!place.written || place.grid != grid) return std::numeric_limits<std::int64_t>::max();
    return place.written == region ? -1
                                   : std::abs(place.written->cells.cells() - region->cells.cells());
  };
  const auto place = std::ranges::min_element(state_->places, {}, unlikeness);
  assert_that(place != state_->places.end() && place->written && place->grid == grid,
              "all stages together may take no more scratch fields at once than were reserved, and "
              "of several reservations only the largest counts");

  State::Difference& stale = state_->last;
  if (place->written != region) {
    // No stop flag reaches this, or a vector would lose the components that it has taken so far.
    run_with({}, [&] {
      if (stale.written != place->written || stale.wanted != region)
        stale = {place->written, region, without(place->written->cells, region->cells)};
      clear(place->field, stale.cells);
    });
  }
  constexpr float nonsense = 12345;
  if (checks_thoroughly()) fill_region(place->field, region->cells, nonsense);
  place->field.set_stagger(stagger);
  clear_ghosts(place->field, region->edge);
  place->written.reset();
  return std::move(place->field);
}

void ScratchPool::give_back(Field field, const SharedRegion& region) const {
  assert_that(!checks_thoroughly() || is_zero_outside(field, region->cells),
              "a scratch field is only written to in its region");
  const auto place = std::ranges::find_if(state_->places, [&](const State::Place& each) {
    return !each.written && each.grid == field.grid();
  });
  assert_that(place != state_->places.end(), "a scratch field goes back on the grid that it had");
  place->field = std::move(field);
  place->written = region;
}

}  // namespace billow
