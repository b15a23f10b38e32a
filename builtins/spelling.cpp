#include "builtins/spelling.h"

#include <algorithm>
#include <numeric>
#include <vector>

namespace fuda {
namespace {

// Comparing costs the product of two lengths, and nobody types a longer name.
constexpr std::size_t longest_name = 64;

std::size_t allowed_slips(std::size_t length) {
  if (length < 3) return 0;
  return length < 7 ? 1 : 2;
}

// The Damerau-Levenshtein distance, in its restricted form.
std::size_t slips_between(std::string_view a, std::string_view b) {
  std::vector<std::size_t> before_last(b.size() + 1);
  std::vector<std::size_t> last(b.size() + 1);
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= a.size(); ++i) {
    before_last.swap(last);
    last.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t change = a[i - 1] == b[j - 1] ? 0 : 1;
      row[j] = std::min({last[j] + 1, row[j - 1] + 1, last[j - 1] + change});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        row[j] = std::min(row[j], before_last[j - 2] + 1);
      }
    }
  }
  return row.back();
}

}  // namespace

std::string lower_case(std::string_view text) {
  std::string lowered(text);
  for (char& letter : lowered) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
  }
  return lowered;
}

NearestName::NearestName(std::string_view misspelt)
    : misspelt_(lower_case(misspelt)), allowed_slips_(allowed_slips(misspelt.size())) {}

void NearestName::consider(std::string_view candidate, bool is_preferred) {
  const std::size_t shorter = std::min(candidate.size(), misspelt_.size());
  const std::size_t longer = std::max(candidate.size(), misspelt_.size());
  if (longer > longest_name || longer - shorter > allowed_slips_) return;
  const std::string lowered = lower_case(candidate);
  const std::size_t slips = slips_between(misspelt_, lowered);
  if (slips > allowed_slips_) return;
  // The right letters in the wrong order are the likeliest slip: `cra` is `car` rather than `cr`.
  const bool is_swap = std::ranges::is_permutation(lowered, misspelt_);
  const std::size_t cost = 4 * slips + (is_preferred ? 0 : 2) + (is_swap ? 0 : 1);
  if (!best_ || cost < best_cost_ || (cost == best_cost_ && candidate < *best_)) {
    best_ = candidate;
    best_cost_ = cost;
  }
}

}  // namespace fuda
