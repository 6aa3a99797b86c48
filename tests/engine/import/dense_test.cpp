#include <fmt/format.h>
#include <gmock/gmock.h>

#include "formats/files.hpp"
#include "formats/volumes/npy.hpp"
#include "formats/volumes/npz.hpp"
#include "formats/volumes/uni.hpp"
#include "grid/calculus.hpp"
#include "grid/row_reader.hpp"
#include "support/fields.hpp"
#include "support/files.hpp"
#include "support/recordings.hpp"
#include "support/shots.hpp"

namespace billow {
namespace {

using testing::HasSubstr;

/// The recording as an array whose axes are `letters`: t, x, y, z, c, or 1 for one of length 1.
/// `component` picks one of a velocity, which is then one longer on its own axis.
std::string arranged(const std::vector<StoredFrame>& frames, Array StoredFrame::* part,
                     const std::string& letters, const std::string& type, bool fortran, int frame,
                     int component = -1) {
  const Array& model = frames[0].*part;
  const auto pick = [&](char letter, ivec3 cell, int time, int channel, int otherwise) {
    if (letter >= 'x') return cell[letter - 'x'];
    return letter == 't' ? time : (letter == 'c' ? channel : otherwise);
  };
  std::vector<int> shape;
  for (const char letter : letters) {
    shape.push_back(pick(letter, model.grid.size() + unit(component),
                         static_cast<int>(frames.size()), model.channels, 1));
  }
  const auto value = [&](const std::vector<int>& index) {
    const auto along = [&](char letter, int otherwise) {
      return letters.find(letter) == std::string::npos ? otherwise : index[letters.find(letter)];
    };
    const ivec3 cell = model.grid.cells().nearest({along('x', 0), along('y', 0), along('z', 0)});
    return (frames[along('t', frame)].*part).at(cell)[along('c', std::max(component, 0))];
  };
  return npy_bytes(shape, value, type, fortran);
}

IN_2D_AND_3D(NumpyImport);

TEST_P(NumpyImport, EveryLayoutGivesTheSameFrames) {
  struct Case {
    std::string density;
    std::string velocity;  ///< Without a c, an array for each component.
    std::string type;
    bool fortran = false;
  };
  const std::vector<StoredFrame> frames = record_plume(dim(), 5);
  std::vector<Case> cases{
      {"zyx", "zyxc", "<f4"},         {"1zyx1", "1zyxc", ">f8"}, {"zyx", "czyx", "<f2"},
      {"zyx", "zyxc", "<f4", true},   {"xyz", "xyzc", ">f4"},    {"tzyx", "tzyxc", "<f4"},
      {"txyz", "tcxyz", "<f8", true}, {"zyx", "zyx", "<f4"},     {"xyz", "xyz", "<f4"}};
  for (Case& each : cases) {
    SCOPED_TRACE(each.density + " " + each.velocity + " " + each.type);
    for (std::string* letters : {&each.density, &each.velocity})
      std::erase(*letters, dim() == 2 ? 'z' : ' ');
    const TemporaryFolder folder;
    const bool has_time = each.density[0] == 't';
    for (int frame = 0; frame < (has_time ? 1 : 5); ++frame) {
      const auto write = [&](const std::string& name, Array StoredFrame::* part,
                             const std::string& letters, int component) {
        write_file(folder / (name + (has_time ? "" : std::to_string(998 + frame)) + ".npy"),
                   arranged(frames, part, letters, each.type, each.fortran, frame, component));
      };
      write("rho", &StoredFrame::density, each.density, -1);
      const bool is_packed = each.velocity.find('c') != std::string::npos;
      if (is_packed) write("velocity", &StoredFrame::velocity, each.velocity, -1);
      for (int axis = 0; !is_packed && axis < dim(); ++axis)
        write(std::string(1, "uvw"[axis]), &StoredFrame::velocity, each.velocity, axis);
    }

    const Sequence sequence({.path = folder / ""});
    ASSERT_EQ(sequence.frames(), 5);
    EXPECT_EQ(sequence.number(0), has_time ? 1 : 998);
    EXPECT_EQ(sequence.velocity_scale(), 1);
    EXPECT_FALSE(sequence.is_clipped());
    EXPECT_EQ(sequence.frames_at_once() == 1, has_time);  // One file is read in order.
    for (const int index : {3, 4, 0}) {
      const float rounding = each.type == "<f2" ? 1e-3F : 0;
      EXPECT_LE(largest_difference(sequence.read(index).density, frames[index].density), rounding);
      EXPECT_LE(largest_difference(sequence.read(index).velocity, frames[index].velocity),
                rounding);
    }
  }
}

TEST_P(NumpyImport, EstimatesAnUnknownScaleAndSaysSo) {
  std::vector<StoredFrame> frames = record_plume(dim(), 8);
  for (StoredFrame& frame : frames) {
    for (float& speed : frame.velocity.values) speed *= 40;
  }
  const TemporaryFolder folder;
  write_as_uni(folder / "", frames);
  const Sequence estimated({.path = folder / ""});
  EXPECT_NEAR(estimated.velocity_scale() * 40, 1, 0.15);
  EXPECT_THAT(finding(estimated, "velocity scale"), HasSubstr("estimated"));
  EXPECT_EQ(Sequence({.path = folder / "", .velocity_scale = 0.5F}).velocity_scale(), 0.5);
}

TEST(NumpyConventions, FindsCentredVelocitiesAndTheUpAxis) {
  const TemporaryFolder folder;
  for (int number = 0; const StoredFrame& frame : record_plume(3, 4)) {
    Array centred_velocity = with_z_up(frame.velocity);
    const Array faces = centred_velocity;
    for_each_cell(faces.grid.cells(), [&](ivec3 cell) {
      for (int axis = 0; axis < 3; ++axis)
        centred_velocity.at(cell)[axis] = faces.sample(vec3(cell) + vec3(unit(axis)) / 2.0F, axis);
    });
    write_npz(folder / fmt::format("sim.{}.npz", number++),
              std::array{NamedArray{"smoke", with_z_up(frame.density)},
                         NamedArray{"v", centred_velocity}});
  }
  const Sequence sequence({.path = folder / "sim.$F.npz"});
  EXPECT_THAT(finding(sequence, "staggering"), HasSubstr("centres"));
  EXPECT_TRUE(sequence.placement().z_up);
  EXPECT_EQ(sequence.read(3).density, record_plume(3, 4)[3].density);
  EXPECT_FALSE(Sequence({.path = folder / "", .up_axis = UpAxis::y}).placement().z_up);
}

TEST(Turning, KeepsAVelocityDivergenceFreeAndComesBack) {
  const Grid grid(3, {5, 6, 7});
  const Array z_up = to_array(Dice(1).divergence_free(grid));
  const Array y_up = with_y_up(z_up);
  FaceField turned_faces(y_up.grid);
  copy_to(y_up, turned_faces);
  // The files lack one layer of faces, which turning moves to the lower side.
  for_each_cell({{0, 0, 1}, y_up.grid.size()},
                [&](ivec3 cell) { ASSERT_NEAR(divergence_at(turned_faces, cell), 0, 1e-5); });
  EXPECT_EQ(y_up.at({1, 2, 3})[1], z_up.at({1, 2, 2})[2]);
  for_each_cell({{0, 1, 0}, grid.size()},
                [&](ivec3 cell) { ASSERT_EQ(with_z_up(y_up).at(cell)[1], z_up.at(cell)[1]); });
}

TEST(FindingFiles, AFolderAPatternAndOneFileLeadToTheSameSequence) {
  const TemporaryFolder scratch;
  const std::filesystem::path folder = scratch / "дым [1] %s";
  const std::vector<StoredFrame> frames = record_plume(2, 4);
  write_as_uni(folder, frames, 1001);
  write_file(folder / "notes.txt", "stray");
  write_file(folder / "old.uni", "broken");
  write_file(folder / "._density_1001.uni", "hidden");
  write_npy(folder / "density_1002.npy", frames[0].density);
  for (const char* name : {"", "density_1003.uni", "vel_1002.uni", "density_####.uni",
                           "density_%04d.uni", "density_$F4.uni", "den*.uni"}) {
    const Sequence sequence({.path = folder / name});
    EXPECT_EQ(sequence.frames(), 4) << name;
    EXPECT_EQ(sequence.number(0), 1001) << name;
    EXPECT_EQ(sequence.read(2).velocity, frames[2].velocity) << name;
  }
  EXPECT_EQ(Sequence({.path = folder / "density_*[23].uni"}).frames(), 2);
}

TEST(FindingFiles, AFolderForEachFrameAndTwoResolutions) {
  const TemporaryFolder folder;
  const std::vector<StoredFrame> frames = record_plume(2, 3);
  for (int number = 0; number < 3; ++number) {
    const std::filesystem::path inner = folder / fmt::format("frame_{:04}", number);
    std::filesystem::create_directory(inner);
    write_uni(inner / fmt::format("density_low_1000_{:04}.uni", number), frames[number].density);
    write_uni(inner / "velocity_low.uni", frames[number].velocity);
    write_uni(inner / "density_high.uni", Array(Grid(2, {44, 60, 1}), 1));
  }
  EXPECT_THAT(refusal([&] { Sequence({.path = folder / ""}); }),
              HasSubstr("could be any of density_high, density_low_1000"));
  EXPECT_EQ(Sequence({.path = folder / "", .density = "density_low_1000"}).read(2).velocity,
            frames[2].velocity);
  EXPECT_EQ(Sequence({.path = folder / "frame_0001/density_low_1000_0001.uni"}).frames(), 3);
  EXPECT_THAT(finding(Sequence({.path = folder / "frame_0001/density_high.uni"}), "note"),
              HasSubstr("22×30 cells, and is resampled"));
}

TEST(FindingFiles, OtherNumbersAndOtherSimulationsDoNotMislead) {
  const TemporaryFolder folder;
  const std::vector<StoredFrame> frames = record_plume(2, 3);
  for (const char* inner : {"sim_001", "sim_002"}) {
    std::filesystem::create_directory(folder / inner);
    for (int number = 0; number < 3; ++number) {
      for (const char* name : {"a_density", "a_vel", "vel", "b_velocity"}) {
        const Array& array = name == std::string("a_density")
                                 ? frames[number].density
                                 : frames[name[0] == 'a' ? number : 0].velocity;
        write_npy(folder / inner / fmt::format("{}_{:04}_v2.npy", name, number), array);
      }
    }
  }
  for (const char* path :
       {"sim_001", "sim_001/a_density_0001_v2.npy", "sim_002/a_density_####_v2.npy"}) {
    EXPECT_EQ(Sequence({.path = folder / path, .velocity_scale = 1}).read_stored(2).velocity,
              frames[2].velocity)
        << path;
  }
}

TEST(NumpyConventions, StacksOfFlatFramesInNumberedFiles) {
  const TemporaryFolder folder;
  std::vector<StoredFrame> frames = record_plume(2, 6);
  for (const int number : {1, 2}) {
    const auto velocity = [&](const std::vector<int>& i) {
      return i[3] == 2 ? 0 : frames[i[0]].velocity.at({i[2], i[1], 0})[i[3]];
    };
    write_file(folder / fmt::format("density{}.npy", number),
               arranged(frames, &StoredFrame::density, "tyx", "<f4", false, 0));
    write_file(folder / fmt::format("vel{}.npy", number), npy_bytes({6, 30, 22, 3}, velocity));
    std::rotate(frames.begin(), frames.begin() + 2 - number, frames.end());
  }
  const Sequence second({.path = folder / "density2.npy"});
  EXPECT_EQ(second.frames(), 6);
  EXPECT_EQ(second.read(3).velocity, frames[3].velocity);
}

TEST(NumpyConventions, ASmallPuffDoesNotFitAHugeScale) {
  const TemporaryFolder folder;
  const Grid grid(2, {24, 24, 1});
  std::vector<StoredFrame> frames;
  for (const float time : {0.0F, 1.0F, 2.0F}) {
    const auto puff = [&](vec3 p) {
      return std::max(3 - glm::distance(p, {12, 10 + 0.4F * time, 0.5F}), 0.0F);
    };
    frames.push_back({to_array(field_of(grid, puff)),
                      to_array(faces_of(grid, [](vec3) { return vec3(0, 0.1F, 0); }))});
  }
  write_as_uni(folder / "", frames);
  EXPECT_NEAR(Sequence({.path = folder / ""}).velocity_scale(), 4, 0.6);
}

TEST(BadFiles, EachIsRefusedWithItsNameAndCause) {
  const std::vector<StoredFrame> frames = record_plume(2, 6);
  const auto repack = [](const std::filesystem::path& file,
                         FunctionRef<void(std::string&)> change) {
    std::string bytes = open_bytes(file)->read_up_to(100000);
    change(bytes);
    write_file(file, gzip(bytes));
  };
  using Path = std::filesystem::path;
  const std::vector<std::pair<std::string, std::function<void(const Path&)>>> faults{
      {"truncated",
       [](const Path& file) {
         std::filesystem::resize_file(file, std::filesystem::file_size(file) - 20);
       }},
      {"empty", [](const Path& file) { write_file(file, ""); }},
      {"missing", [](const Path& file) { std::filesystem::remove(file); }},
      {"not a mantaflow grid", [](const Path& file) { write_file(file, "<html>"); }},
      {"not finite",
       [&](const Path& file) {
         repack(file, [](std::string& bytes) { bytes.replace(292 + 120, 4, "\xFF\xFF\xFF\x7F"); });
       }},
      {"the limits are",
       [&](const Path& file) {
         repack(file, [](std::string& bytes) { bytes[6] = bytes[10] = 9; });
       }},
      {"truncated or damaged",
       [&](const Path& file) {
         repack(file, [](std::string& bytes) { bytes[5] = bytes[9] = 9; });
       }},
      {"does not unpack to",
       [&](const Path& file) {
         repack(file, [](std::string& bytes) { bytes.append(100000, '\0'); });
       }},
  };
  for (const char* name :
       {"density_0000.uni", "density_0003.uni", "vel_0000.uni", "vel_0005.uni"}) {
    for (const auto& [cause, damage] : faults) {
      const TemporaryFolder folder;
      write_as_uni(folder / "", frames);
      damage(folder / name);
      EXPECT_THAT(refusal([&] { check_files(*open_shot(importing(2, folder / ""))); }),
                  testing::AllOf(HasSubstr(name), HasSubstr(cause)));
    }
  }
}

TEST(BadFiles, WrongKindsAndSizes) {
  const std::vector<StoredFrame> frames = record_plume(2, 3);
  const TemporaryFolder folder;
  const auto cause = [&](const std::string& name) {
    return refusal([&] { importing(2, folder / name); });
  };
  write_as_uni(folder / "sizes", frames);
  write_uni(folder / "sizes/density_0001.uni", Array(Grid(2, {22, 31, 1}), 1));
  EXPECT_THAT(cause("sizes"), HasSubstr("density_0001.uni: the size changes"));

  write_npy(folder / "alone.npy", frames[0].density);
  EXPECT_THAT(refusal([&] { importing(2, folder / "alone.npy", /*as_source=*/true); }),
              HasSubstr("alone.npy: there is no velocity"));
  patch_file(folder / "alone.npy", "(30, 22, ), }" + std::string(20, ' '),
             "(30000, 220000, 9000, ), }       ");
  EXPECT_THAT(cause("alone.npy"), HasSubstr("238 TB"));
  write_file(folder / "config_0001.uni", gzip(std::string(200, '\0') + std::string("C01\0", 4)));
  EXPECT_THAT(cause("config_0001.uni"), HasSubstr("Blender config file"));
  write_file(folder / "a.npz", "PK\3\4 and no more");
  EXPECT_THAT(cause("a.npz"), HasSubstr("a.npz: it is truncated"));
  EXPECT_THAT(cause("nothing"), HasSubstr("nothing: there is no such file"));
  EXPECT_THAT(refusal([] { check_compression(4'000'000, 4'000'000'000); }), HasSubstr("zip bomb"));
  EXPECT_EQ(refusal([] { check_compression(400'000, 400'000'000); }), "no error");
}

}  // namespace
}  // namespace billow
