# Reads the output of `fuda --help` and then a page, and prints the page with its options renewed.

NR == FNR { help[++lines] = $0; next }

function escaped(text) {
  gsub(/-/, "\\-", text)
  gsub(/~/, "\\(ti", text)
  return text
}

function print_roff(    i, usage, space) {
  for (i = 1; i <= lines; i++) {
    if (help[i] ~ /^Options of/) print ".PP\n" help[i] "\n" escaped(substr(help[++i], 3)) "."
    else if (match(help[i], /^  -[^ ]*( [^ ]+)?  +/)) {
      split(substr(help[i], 1, RLENGTH), usage, " ")
      space = usage[2] == "" ? "" : " \\fI" usage[2] "\\fR"
      print ".TP\n\\fB" escaped(usage[1]) "\\fR" space "\n" escaped(substr(help[i], RLENGTH + 1))
    }
  }
}

/^(```|\.SH )/ { is_old = 0 }
!is_old { print }
/^\$ fuda --help$/ { for (i = 1; i <= lines; i++) print help[i]; is_old = 1 }
/^\.\\" make docs/ { print_roff(); is_old = 1 }
