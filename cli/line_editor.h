// Line editing, by libedit. The library is loaded only here, so a program's start-up does not pay.

#pragma once

namespace fuda::cli {

// Makes the editor the source of the terminal's lines, if there is a libedit to be had.
void start_line_editor();

}  // namespace fuda::cli
