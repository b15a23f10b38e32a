// What standard input and output are connected to, and what that allows.

#pragma once

namespace fuda::cli {

// Fills in the session's facts about the terminal, and how it is to be prepared for a prompt.
void inspect_terminal();

}  // namespace fuda::cli
