// billow._core: the installed C++ interface for the Python package, which documents it. No thread
// of the engine ever calls into Python.

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <billow/billow.hpp>
#include <cstring>
#include <future>
#include <limits>
#include <mutex>
#include <optional>
#include <thread>

namespace py = pybind11;

namespace billow {
namespace {

using Words = std::vector<std::string>;
using Fields = std::map<std::string, py::array>;
using StopFlag = std::shared_ptr<std::atomic<bool>>;

/// Names and messages come from users' files, and need not be UTF-8.
py::str to_text(const std::string& bytes) {
  return py::reinterpret_steal<py::str>(
      PyUnicode_DecodeUTF8(bytes.data(), std::ssize(bytes), "replace"));
}

/// Sees an array of float32 or float64 with the axes t, z, y, x and component, in any memory order.
/// The array must outlive it.
class ArrayView {
 public:
  explicit ArrayView(const py::array& array)
      : data_(static_cast<const char*>(array.data())),
        is_double_(array.itemsize() == sizeof(double)) {
    if (array.ndim() != 5 || array.dtype().kind() != 'f' ||
        (!is_double_ && array.itemsize() != sizeof(float)))
      throw py::type_error("an array must have five axes, and be of float32 or float64");
    for (int axis = 0; axis < 5; ++axis) {
      shape_[axis] = static_cast<int>(
          std::min<py::ssize_t>(array.shape(axis), std::numeric_limits<int>::max()));
      strides_[axis] = array.strides(axis);
    }
  }

  int frames() const { return shape_[0]; }

  FieldData frame(int index) const {
    FieldData field{{shape_[3], shape_[2], shape_[1]}, shape_[4]};
    field.values.reserve(std::size_t{1} * shape_[1] * shape_[2] * shape_[3] * shape_[4]);
    for (int z = 0; z < shape_[1]; ++z) {
      for (int y = 0; y < shape_[2]; ++y) {
        const char* row = data_ + index * strides_[0] + z * strides_[1] + y * strides_[2];
        is_double_ ? append<double>(row, field.values) : append<float>(row, field.values);
      }
    }
    return field;
  }

 private:
  template <class Number>
  void append(const char* row, std::vector<float>& values) const {
    for (int x = 0; x < shape_[3]; ++x) {
      for (int component = 0; component < shape_[4]; ++component) {
        Number value;
        std::memcpy(&value, row + x * strides_[3] + component * strides_[4], sizeof value);
        values.push_back(static_cast<float>(value));
      }
    }
  }

  const char* data_;
  bool is_double_;
  std::array<int, 5> shape_{};
  std::array<py::ssize_t, 5> strides_{};
};

using Views = std::map<std::string, ArrayView>;

Views views_of(const Fields& fields) { return {fields.begin(), fields.end()}; }

FrameData frame_of(const Views& views, int index) {
  FrameData frame;
  for (const auto& [name, view] : views) frame.fields[name] = view.frame(index);
  return frame;
}

/// Hands the values over to NumPy, without a copy.
template <class Number>
py::array to_numpy(std::vector<Number> values, const std::vector<py::ssize_t>& shape) {
  auto* kept = new std::vector<Number>(std::move(values));
  const py::capsule owner(kept, [](void* own) { delete static_cast<std::vector<Number>*>(own); });
  return py::array_t<Number>(shape, kept->data(), owner);
}

py::array to_numpy(FieldData field) {
  std::vector<py::ssize_t> shape{field.size[1], field.size[0]};
  if (field.size[2] > 1) shape.insert(shape.begin(), field.size[2]);
  if (field.components > 1) shape.push_back(field.components);
  return to_numpy(std::move(field.values), shape);
}

std::pair<double, py::dict> to_python(FrameData frame) {
  const py::dict arrays;
  for (auto& [name, field] : frame.fields) arrays[to_text(name)] = to_numpy(std::move(field));
  return {frame.number, arrays};
}

template <class Number>
py::array to_numpy(const std::vector<std::array<Number, 3>>& triples) {
  py::array_t<Number> array({std::ssize(triples), py::ssize_t{3}});
  std::memcpy(array.mutable_data(), triples.data(), triples.size() * sizeof(triples[0]));
  return array;
}

/// Adds nothing for a run without a surface.
void add_mesh(MeshData mesh, const py::dict& arrays) {
  if (mesh.positions.empty()) return;
  arrays["positions"] = to_numpy(mesh.positions);
  arrays["normals"] = to_numpy(mesh.normals);
  arrays["velocities"] = to_numpy(mesh.velocities);
  arrays["colours"] = to_numpy(mesh.colours);
  arrays["parameter"] = to_numpy(std::move(mesh.parameter), {std::ssize(mesh.positions)});
  arrays["triangles"] = to_numpy(mesh.triangles);
}

std::vector<std::tuple<py::str, py::str, bool>> to_python(const std::vector<Finding>& findings) {
  std::vector<std::tuple<py::str, py::str, bool>> all;
  all.reserve(findings.size());
  for (const Finding& each : findings)
    all.emplace_back(to_text(each.aspect), to_text(each.text), each.is_doubtful);
  return all;
}

/// Python ends a daemon thread that asks for the GIL while it shuts down, and that must not happen
/// in a destructor. So from its exit handlers on, such a thread stops its work and waits for the
/// end.
std::atomic<bool> is_exiting = false;
std::atomic<int> threads_at_work = 0;
std::thread::id exiting_thread;

void stop_threads_at_work() {
  exiting_thread = std::this_thread::get_id();
  is_exiting = true;
  const py::gil_scoped_release released;
  while (threads_at_work > 0) std::this_thread::sleep_for(std::chrono::milliseconds(5));
}

/// Runs `work` on another thread, without the GIL. Meanwhile this thread handles Python's signals
/// and calls `while_waiting`, after each `interval`. If either raises, `stop` is set, and the work
/// is waited for.
template <class Work>
auto interruptibly(
    const StopFlag& stop, const Work& work, const std::function<void()>& while_waiting = [] {},
    std::chrono::milliseconds interval = std::chrono::milliseconds(50)) {
  auto result = std::async(std::launch::async, work);
  const bool may_be_ended = !is_exiting || exiting_thread != std::this_thread::get_id();
  const auto is_ready = [&] {
    ++threads_at_work;
    bool ready = false;
    {
      const py::gil_scoped_release released;
      ready = result.wait_for(interval) == std::future_status::ready;
      if (is_exiting && may_be_ended) {
        if (stop) *stop = true;
        result.wait();
        --threads_at_work;
        for (;;) std::this_thread::sleep_for(std::chrono::hours(1));
      }
    }
    --threads_at_work;
    return ready;
  };
  try {
    for (bool ready = false; !ready;) {
      ready = is_ready();
      if (!ready && PyErr_CheckSignals() != 0) throw py::error_already_set();
      while_waiting();
    }
  } catch (...) {
    if (stop) *stop = true;
    while (!is_ready()) {
    }
    throw;
  }
  return result.get();
}

/// Makes the calls into Python that the engine asks for, on the thread that waits for the engine.
class Errands {
 public:
  /// `method` may be None.
  Errands(RunSetup& setup, py::object progress, py::object method)
      : progress_(std::move(progress)), method_(std::move(method)) {
    setup.cancel_on(stop_).on_progress([this](const std::string& activity, int done, int total) {
      const std::scoped_lock lock(mutex_);
      news_.emplace_back(activity, done, total);
    });
    if (!method_.is_none()) setup.method([this](const FrameData& inputs) { return ask(inputs); });
  }

  template <class Work>
  auto attend(const Work& work) {
    return interruptibly(
        stop_, work, [this] { run_errands(); },
        std::chrono::milliseconds(method_.is_none() ? 50 : 1));
  }

 private:
  struct Question {
    FrameData inputs;
    std::promise<FieldData> detail;
  };

  FieldData ask(const FrameData& inputs) {
    std::unique_lock lock(mutex_);
    std::future<FieldData> detail = question_.emplace(Question{inputs}).detail.get_future();
    lock.unlock();
    while (detail.wait_for(std::chrono::milliseconds(10)) != std::future_status::ready) {
      if (*stop_) throw Interrupted("the run was cancelled");
    }
    return detail.get();
  }

  void run_errands() {
    std::unique_lock lock(mutex_);
    const auto news = std::exchange(news_, {});
    std::optional<Question> question = std::exchange(question_, std::nullopt);
    lock.unlock();
    for (const auto& [activity, done, total] : news) progress_(to_text(activity), done, total);
    if (!question) return;
    const auto [number, arrays] = to_python(std::move(question->inputs));
    question->detail.set_value(ArrayView(method_(number, arrays).cast<py::array>()).frame(0));
  }

  StopFlag stop_ = std::make_shared<std::atomic<bool>>();
  py::object progress_;
  py::object method_;
  std::mutex mutex_;
  std::vector<std::tuple<std::string, int, int>> news_;
  std::optional<Question> question_;
};

struct PythonRun {
  PythonRun(RunSetup setup, const py::object& progress, const py::object& method)
      : errands(setup, progress, method) {
    errands.attend([&] { run.emplace(setup); });
  }

  Errands errands;
  std::optional<Run> run;
};

void bind_pictures(py::module_& module) {
  py::class_<PictureData>(module, "Picture")
      .def("pixels", [](const PictureData& p) { return to_numpy(p.rgba, {p.height, p.width, 4}); })
      .def("png", [](const PictureData& picture) { return py::bytes(picture.png()); });
  module.def("draw", [](const Fields& fields, double number, const Words& settings) {
    return interruptibly(nullptr, [&, views = views_of(fields)] {
      FrameData frame = frame_of(views, 0);
      frame.number = number;
      return draw(frame, settings);
    });
  });
}

void bind_simulation(py::module_& module) {
  py::class_<Simulation>(module, "Simulation")
      .def("feed",
           [](Simulation& own, const Fields& next) { own.feed(frame_of(views_of(next), 0)); })
      .def("frames",
           [](const Simulation& own) {
             return interruptibly(nullptr, [&] { return own.frames(); });
           })
      .def("frame",
           [](const Simulation& own, int index) {
             return to_python(interruptibly(nullptr, [&] { return own.frame(index); }));
           })
      .def("compare",
           [](const Simulation& own, const Simulation& example) {
             return interruptibly(nullptr, [&] { return own.compare(example); });
           })
      .def("findings", [](const Simulation& own) {
        return to_python(interruptibly(nullptr, [&] { return own.findings(); }));
      });
  module.def("from_files", &Simulation::from_files);
  // The simulation keeps the dictionary alive, and so the arrays that it sees.
  module.def(
      "from_arrays",
      [](const Fields& fields, const Words& settings) {
        const Views views = views_of(fields);
        return Simulation::from_memory(
            views.at("density").frames(), [views](int index) { return frame_of(views, index); },
            settings);
      },
      py::keep_alive<0, 1>());
  module.def("live", [](const Fields& first, const Words& settings) {
    return Simulation::live(frame_of(views_of(first), 0), settings);
  });
}

void bind_setup(py::module_& module) {
  py::class_<RunSetup>(module, "Setup")
      .def("set", [](RunSetup& setup, const std::string& setting) { setup.set(setting); })
      .def(
          "target", [](RunSetup& setup, const Simulation& flow) { setup.target(flow); },
          py::keep_alive<1, 2>())
      .def(
          "source", [](RunSetup& setup, const Simulation& flow) { setup.source(flow); },
          py::keep_alive<1, 2>())
      .def("fields", [](RunSetup& setup, const Words& names) { setup.fields(names); })
      .def("bake",
           [](RunSetup setup, const std::string& folder, const Words& formats, bool overwrite,
              const py::object& progress, const py::object& method) {
             return Errands(setup, progress, method).attend([&] {
               return setup.bake(folder, formats, overwrite);
             });
           })
      .def("threads", [](RunSetup& setup, int count) { setup.threads(count); });
  module.def("preset", &RunSetup::preset);
  module.def("replay", &RunSetup::replay, py::keep_alive<0, 1>());
  module.def("upres", &RunSetup::upres, py::keep_alive<0, 1>());
}

void bind_run(py::module_& module) {
  using Own = PythonRun;
  py::class_<Own>(module, "Run")
      .def(py::init<const RunSetup&, const py::object&, const py::object&>(),
           py::keep_alive<1, 2>())
      .def("step", [](Own& own) { return own.errands.attend([&] { return own.run->step(); }); })
      .def("cancel", [](Own& own) { own.run->cancel(); })
      .def("set",
           [](Own& own, const Words& settings) {
             own.errands.attend([&] { own.run->set(settings); });
           })
      .def("frames", [](const Own& own) { return own.run->frames(); })
      .def("frame", [](const Own& own) { return own.run->frame(); })
      .def("data",
           [](Own& own) {
             auto frame = to_python(own.errands.attend([&] { return own.run->data(); }));
             add_mesh(own.run->mesh(), frame.second);
             return frame;
           })
      .def("statistics", [](const Own& own) { return own.run->statistics(); })
      .def("picture",
           [](Own& own) { return own.errands.attend([&] { return own.run->picture(); }); })
      .def("findings", [](const Own& own) { return to_python(own.run->findings()); })
      .def("notes", [](const Own& own) { return own.run->notes(); })
      .def("preset", [](const Own& own) { return to_text(own.run->preset()); });
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): pybind11 asks for this signature.
void translate_bad_input(std::exception_ptr thrown) {
  try {
    if (thrown) std::rethrow_exception(thrown);
  } catch (const BadInput& fault) {
    PyErr_SetObject(PyExc_ValueError, to_text(fault.what()).ptr());
  }
}

}  // namespace
}  // namespace billow

PYBIND11_MODULE(_core, module) {
  py::module_::import("atexit").attr("register")(py::cpp_function(billow::stop_threads_at_work));
  py::register_exception_translator(billow::translate_bad_input);
  py::register_exception<billow::Interrupted>(module, "Cancelled", PyExc_RuntimeError);
  billow::bind_pictures(module);
  billow::bind_simulation(module);
  billow::bind_setup(module);
  billow::bind_run(module);
  module.def("presets", &billow::preset_names);
  module.def("version", &billow::version);
}
