// Guessing which name a misspelt one stands for.

#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace fuda {

// Finds the candidate that is fewest typing slips away, if any is close for a name of that length.
// A slip adds, drops or changes a character, or swaps two. Letter case costs nothing.
class NearestName {
 public:
  explicit NearestName(std::string_view misspelt);

  // Among equally close candidates, a preferred one wins, and then the first in the alphabet.
  void consider(std::string_view candidate, bool is_preferred = false);
  const std::optional<std::string>& best() const { return best_; }

 private:
  std::string misspelt_;
  std::size_t allowed_slips_;
  std::optional<std::string> best_;
  std::size_t best_cost_ = 0;
};

std::string lower_case(std::string_view text);

}  // namespace fuda
