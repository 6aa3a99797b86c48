#include "core/platform.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <spawn.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>
#include <limits>

#include <algorithm>
#include <array>
#include <csignal>
#include <fstream>
#include <sstream>
#include <system_error>

#ifdef __GLIBC__
#include <malloc.h>
#endif

// POSIX leaves this declaration to the program. Only some systems have it in a header too.
extern char** environ;  // NOLINT(readability-redundant-declaration)

namespace billow {

double cgroup_memory_limit(const std::filesystem::path& root) {
  double least = std::numeric_limits<double>::infinity();
  const auto visit_with_parents = [&](const char* mount, const std::string& group,
                                      const char* file) {
    for (std::filesystem::path path = std::filesystem::path(group).relative_path();;
         path = path.parent_path()) {
      if (double bytes = 0; std::ifstream(root / mount / path / file) >> bytes)
        least = std::min(least, bytes);
      if (path.empty()) break;
    }
  };
  // Each line is ID:CONTROLLERS:GROUP. Version 2 has one hierarchy, and names no controllers.
  std::string group_v1;
  std::string group_v2;
  std::ifstream lines(root / "proc/self/cgroup");
  for (std::string id, controllers, group; std::getline(lines, id, ':') &&
                                           std::getline(lines, controllers, ':') &&
                                           std::getline(lines, group);) {
    if (controllers.empty()) group_v2 = group;
    if (controllers.find("memory") != std::string::npos) group_v1 = group;
  }
  visit_with_parents("sys/fs/cgroup", group_v2, "memory.max");
  visit_with_parents("sys/fs/cgroup/memory", group_v1, "memory.limit_in_bytes");
  return least;
}

double memory_limit() {
  double least = std::min(
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGE_SIZE)),
      cgroup_memory_limit("/"));
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    if (rlimit limit{}; getrlimit(resource, &limit) == 0) {
      least = std::min(least, static_cast<double>(limit.rlim_cur));
    }
  }
  return least;
}

double address_space_left() {
  // The first number is of all pages that are mapped, and the sixth is of those with data.
  std::array<double, 6> pages{};
  if (const int file = open("/proc/self/statm", O_RDONLY | O_CLOEXEC); file >= 0) {
    std::array<char, 256> text{};
    char* next = read(file, text.data(), text.size() - 1) > 0 ? text.data() : &text.back();
    for (double& count : pages) count = static_cast<double>(std::strtoull(next, &next, 10));
    close(file);
  }
  double least = std::numeric_limits<double>::infinity();
  for (const auto& [resource, used] : {std::pair(RLIMIT_AS, pages[0]), {RLIMIT_DATA, pages[5]}}) {
    if (rlimit limit{}; getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
      least = std::min(least, static_cast<double>(limit.rlim_cur) -
                                  used * static_cast<double>(sysconf(_SC_PAGE_SIZE)));
  }
  return least;
}

void share_one_heap() {
#ifdef __GLIBC__
  mallopt(M_ARENA_MAX, 1);
#endif
}

Pages::Pages(std::size_t bytes) {
  void* const mapped = mmap(nullptr, bytes + huge_page, PROT_NONE,
                            MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (mapped == MAP_FAILED) throw std::bad_alloc();
  const std::size_t before = -reinterpret_cast<std::uintptr_t>(mapped) % huge_page;
  start_ = {static_cast<std::byte*>(mapped) + before, Unreserve{bytes}};
  if (before > 0) munmap(mapped, before);
  munmap(start() + bytes, huge_page - before);
}

void Pages::commit([[maybe_unused]] Size size) const {
  const std::size_t bytes = start_.get_deleter().bytes;
  if (mprotect(start(), bytes, PROT_READ | PROT_WRITE) != 0) throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
  madvise(start(), bytes, size == Size::huge ? MADV_HUGEPAGE : MADV_NOHUGEPAGE);
#endif
}

void Pages::release() const { madvise(start(), start_.get_deleter().bytes, MADV_DONTNEED); }

void Pages::Unreserve::operator()(std::byte* start) const { munmap(start, bytes); }

void release_freed_memory() {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
}

void lower_thread_priority() {
#ifdef __linux__  // Elsewhere this would apply to the whole process.
  constexpr int background_niceness = 10;
  setpriority(PRIO_PROCESS, 0, std::max(getpriority(PRIO_PROCESS, 0), background_niceness));
#endif
}

FolderLock::FolderLock(const std::filesystem::path& folder)
    : descriptor_(open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC)) {
  if (descriptor_ < 0) return;
  struct stat locked{};
  // The holder before may have removed the folder since it was opened here.
  is_refused_ = flock(descriptor_, LOCK_EX | LOCK_NB) != 0
                    ? errno == EWOULDBLOCK
                    : fstat(descriptor_, &locked) == 0 && locked.st_nlink == 0;
}

FolderLock::~FolderLock() {
  if (descriptor_ >= 0) close(descriptor_);
}

int own_process_id() { return getpid(); }

bool is_process_running(int id) {
  // A process that has been killed keeps its number until its parent has heard of that.
  std::string status;
  std::getline(std::ifstream("/proc/" + std::to_string(id) + "/stat"), status);
  const std::size_t name_end = status.rfind(')');
  return kill(id, 0) == 0 &&
         (name_end == std::string::npos || status.compare(name_end, 3, ") Z") != 0);
}

std::filesystem::path own_executable() {
  std::error_code error;
  const std::filesystem::path path = std::filesystem::read_symlink("/proc/self/exe", error);
  return error ? find_program("billow").value_or("billow") : path;
}

std::optional<std::filesystem::path> find_program(const std::string& name) {
  const char* folders = std::getenv("PATH");
  std::istringstream list(folders != nullptr ? folders : "/usr/bin:/bin");
  for (std::string folder; std::getline(list, folder, ':');) {
    const std::filesystem::path candidate = std::filesystem::path(folder) / name;
    std::error_code ignored;
    if (std::filesystem::is_regular_file(candidate, ignored) &&
        access(candidate.c_str(), X_OK) == 0)
      return std::filesystem::absolute(candidate);
  }
  return std::nullopt;
}

std::string run_program(const std::filesystem::path& program, std::vector<std::string> arguments,
                        const std::filesystem::path& folder) {
  arguments.insert(arguments.begin(), program.string());
  std::vector<char*> words(arguments.size() + 1);
  for (std::size_t i = 0; i < arguments.size(); ++i) words[i] = arguments[i].data();

  std::array<int, 2> ends{};
  if (pipe(ends.data()) != 0) throw std::system_error(errno, std::generic_category(), "pipe");
  for (const int end : ends) fcntl(end, F_SETFD, FD_CLOEXEC);
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, ends[1], STDERR_FILENO);
  posix_spawn_file_actions_addchdir_np(&actions, folder.c_str());
  pid_t child = 0;
  const int error = posix_spawn(&child, program.c_str(), &actions, nullptr, words.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  close(ends[1]);

  std::string output;
  std::array<char, 4096> block{};
  for (ssize_t count = 0; (count = read(ends[0], block.data(), block.size())) > 0;) {
    output.append(block.data(), count);
  }
  close(ends[0]);
  if (error != 0) throw std::system_error(error, std::generic_category(), program.string());
  int status = 0;
  waitpid(child, &status, 0);
  if (status == 0) return output;

  constexpr std::size_t most_shown = 400;
  output.erase(output.find_last_not_of('\n') + 1);
  output.erase(0, output.size() - std::min(output.size(), most_shown));
  throw std::runtime_error(fmt::format("{} failed: {}", program.filename().string(), output));
}

}  // namespace billow
