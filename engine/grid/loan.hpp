#pragma once

#include <vector>

#include "grid/field.hpp"

namespace billow {

/// While it lives, a stage works in the idle fields of another, and its own take no memory.
class Loan {
 public:
  /// The first of `borrowers` trades values with the first of `lenders`, and so on, as far as both
  /// go. All are on one grid.
  Loan(std::vector<Field*> borrowers, std::vector<Field*> lenders)
      : borrowers_(std::move(borrowers)), lenders_(std::move(lenders)) {
    trade();
  }
  ~Loan() { trade(); }
  Loan(const Loan&) = delete;
  Loan& operator=(const Loan&) = delete;

 private:
  void trade() {
    for (std::size_t i = 0; i < std::min(borrowers_.size(), lenders_.size()); ++i)
      borrowers_[i]->swap_values(*lenders_[i]);
  }

  std::vector<Field*> borrowers_;
  std::vector<Field*> lenders_;
};

}  // namespace billow
