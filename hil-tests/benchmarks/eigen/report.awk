# Prints the table of compare.sh. A case is three lines: its model and recipe, then the result of the C++, then that
# of the generated filter. A result is the nanoseconds of a step, followed by the final state.

# Each awk has its own idea of NaN and infinity, so they are told by their text.
function agree(a, b) {
  return a ~ /^-?[0-9]/ && b ~ /^-?[0-9]/ && (a - b)^2 <= 1e-12 * (1 + a^2)
}

NR % 3 == 1 { model = $1; recipe = $2 }

NR % 3 == 2 { fields = split($0, eigen) }

NR % 3 == 0 {
  for (i = 2; i <= fields || i <= NF; i++) {
    if (!agree(eigen[i], $i)) {
      printf "error: %s under %s: state %d ends at %s in C++, and at %s in the generated filter\n",
        model, recipe, i - 2, eigen[i], $i > "/dev/stderr"
      failed = 1
      exit 1
    }
  }
  ratio = eigen[1] / $1
  logarithms += log(ratio)
  if (NR == 3 || ratio < worst) worst = ratio
  printf "%-8s %-20s Eigen %8.1f ns   generated %8.1f ns   %5.2fx\n", model, recipe, eigen[1], $1, ratio
}

END {
  if (!failed) printf "speed-up over Eigen: geometric mean %.2f worst %.2f\n", exp(logarithms / (NR / 3)), worst
}
