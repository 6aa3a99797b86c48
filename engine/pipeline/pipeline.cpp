#include "pipeline/pipeline.hpp"

#include <fmt/format.h>

#include "core/error.hpp"
#include "formats/text.hpp"
#include "pipeline/requirements.hpp"
#include "preset/changes.hpp"

namespace billow {

void Pipeline::change(const Preset& edited) {
  const auto refuse = [&](std::string_view cause) {
    throw InputError(fmt::format("cannot set {} during a run: {}",
                                 shortened(listed(settings_between(preset(), edited), "and"), 200),
                                 cause));
  };
  if (edited.frames < stats_.frame) refuse("it is past that frame");
  const Invalidation invalid = invalidation_between(*shot_, *shot_->with_same_files(edited));
  if (invalid.has_other_look) refuse("its look cannot change");
  if (invalid.result != Invalidation::none)
    refuse("that needs a new run, as it would change the frames so far");
  if (!invalid.unread_key.empty())
    refuse(fmt::format("method={} does not read {}", edited.method, invalid.unread_key));
  if (smoke() != nullptr && edited.needs_source() && !has_source())
    refuse("it has no source so far");

  const SharedShot changed = shot_->with(edited);
  check_runnable(*changed, has_source() ? WithSource::always : WithSource::if_needed);
  adopt(*changed, invalid);
  shot_ = changed;
}

}  // namespace billow
