#include "core/platform.hpp"

#include <gtest/gtest.h>

#include "formats/files.hpp"
#include "support/files.hpp"

namespace billow {
namespace {

TEST(MemoryLimit, IsTheLeastOfTheGroupsThatHoldTheProcess) {
  const TemporaryFolder root;
  const auto put = [&](const std::string& path, const char* text) {
    std::filesystem::create_directories((root / path).parent_path());
    write_file(root / path, text);
  };
  EXPECT_EQ(cgroup_memory_limit(root / ""), std::numeric_limits<double>::infinity());
  put("proc/self/cgroup", "0::/slurm/job_7/step_0\n");
  put("sys/fs/cgroup/slurm/memory.max", "9000\n");
  put("sys/fs/cgroup/slurm/job_7/memory.max", "5000\n");
  put("sys/fs/cgroup/slurm/job_7/step_0/memory.max", "max\n");
  put("sys/fs/cgroup/slurm/job_8/memory.max", "10\n");
  EXPECT_EQ(cgroup_memory_limit(root / ""), 5000);
  put("proc/self/cgroup", "4:cpu,cpuacct:/other\n3:memory:/slurm/job_7\n");
  put("sys/fs/cgroup/memory/slurm/job_7/memory.limit_in_bytes", "3000\n");
  EXPECT_EQ(cgroup_memory_limit(root / ""), 3000);
}

}  // namespace
}  // namespace billow
