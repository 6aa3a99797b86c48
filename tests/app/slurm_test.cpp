#include <fmt/format.h>
#include <gmock/gmock.h>

#include "app/process.hpp"
#include "formats/files.hpp"

namespace billow {
namespace {

TEST(SlurmJobs, WaitForTheUsersDependencyAndForEachOther) {
  const TemporaryFolder folder;
  // This stand-in notes what each job waits for, and numbers the jobs from 1.
  write_file(folder / "sbatch",
             "#!/bin/sh\nlog=${0%/*}/log\nprintf '%s\\n' \"$@\" | grep -e '^-d' -e '^--dep' | "
             "xargs >>\"$log\"\nwc -l <\"$log\"\n");
  std::filesystem::permissions(folder / "sbatch", std::filesystem::perms::owner_all);
  setenv("PATH", fmt::format("{}:{}", (folder / "").string(), std::getenv("PATH")).c_str(), 1);
  const auto waits_with = [&](const char* option) {
    std::filesystem::remove(folder / "log");
    const TemporaryFolder out;
    EXPECT_EQ(run_billow({"sweep", "plume-2d", "--vary", "seed=1,2", "--out", out / "sweep",
                          "--slurm", option})
                  .status,
              0);
    return contents_of(folder / "log");
  };
  for (const char* option : {"--sbatch=--dependency=afterok:77", "--sbatch=-dafterok:77"})
    EXPECT_EQ(waits_with(option),
              "--dependency=afterok:77\n--dependency=afterany:1,afterok:77\n--dependency=afterany:"
              "2,afterok:77\n");
  EXPECT_EQ(waits_with("--sbatch=--dependency=afterok:7?afterok:8"),
            "--dependency=afterok:7?afterok:8\n--dependency=afterany:1\n--dependency=afterany:2\n");
}

}  // namespace
}  // namespace billow
