#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace billow {

// Everything that differs between operating systems. A port changes platform.cpp alone.

/// The memory this process could have: the least of the machine's, its container's and its limits.
double memory_limit();
/// How much more this process may map, whether it uses the pages or not: infinity, unless something
/// such as `ulimit -v` limits that. It may be called before any library has been initialised.
double address_space_left();
/// Keeps the allocator from reserving a large heap for each thread. It may be called as early.
void share_one_heap();
/// The least limit of this process's control group and of those that hold it, or infinity. `root`
/// is that of the file system.
double cgroup_memory_limit(const std::filesystem::path& root);

/// A range of addresses in whole huge pages. Its memory reads as zeros, and each page only takes
/// room once it is written to.
class Pages {
 public:
  enum class Size : std::uint8_t { small, huge };
  static constexpr std::size_t small_page = 4096;
  static constexpr std::size_t huge_page = 512 * small_page;

  Pages() = default;
  /// Reserves the addresses, which cannot be used yet. Throws `std::bad_alloc`.
  explicit Pages(std::size_t bytes);

  /// Makes them usable, with pages of that size where the system has the choice.
  void commit(Size size) const;
  /// Gives their memory back to the system. They stay usable, and are zeros again.
  void release() const;

  std::byte* start() const { return start_.get(); }

 private:
  struct Unreserve {
    std::size_t bytes;
    void operator()(std::byte* start) const;
  };
  std::unique_ptr<std::byte, Unreserve> start_;
};

/// Returns the memory that the allocator has kept from small blocks to the system.
void release_freed_memory();

/// Lowers the priority of this thread, and of the threads that it starts, below that of the UI.
void lower_thread_priority();

/// Keeps others who ask out of a folder, until it is destroyed or the process ends in any way. It
/// puts no file there. Where the file system has no locks, nobody is kept out.
class FolderLock {
 public:
  /// Does not wait for another holder.
  explicit FolderLock(const std::filesystem::path& folder);
  ~FolderLock();
  FolderLock(const FolderLock&) = delete;
  FolderLock& operator=(const FolderLock&) = delete;

  bool is_refused() const { return is_refused_; }

 private:
  int descriptor_;
  bool is_refused_ = false;
};

int own_process_id();
bool is_process_running(int id);
/// The path of the running program.
std::filesystem::path own_executable();

/// Returns where `name` is on the PATH, if it is there.
std::optional<std::filesystem::path> find_program(const std::string& name);
/// Runs `program` in `folder`, with no shell and no input, and returns what it printed. If it
/// fails, the exception quotes the end of that output.
std::string run_program(const std::filesystem::path& program, std::vector<std::string> arguments,
                        const std::filesystem::path& folder);

}  // namespace billow
