#!/usr/bin/env bash
# Times generated filters beside hand-written C++ on Eigen, over the same simulated logs.
# Fails if the two end in different states, or if a warm generated filter allocates. See docs/performance.md.
set -euo pipefail
export LC_ALL=C
here=$(cd "$(dirname "$0")" && pwd)
sigmaforge=$here/../../sigmaforge
bin=${JAVA_HOME:+$JAVA_HOME/bin/}
eigen=${EIGEN_INCLUDE:-/usr/include/eigen3}

fail() {
  echo "error: $1" >&2
  exit 2
}

suite=structured rounds=3 milliseconds=1000
for argument in "$@"; do
  case $argument in
    structured | dense) suite=$argument ;;
    --quick) rounds=1 milliseconds=50 ;;
    *) fail "unknown argument '$argument'. Usage: compare.sh [--quick] [structured|dense]" ;;
  esac
done

square_root='cqkf(order=2)+sqrt'
if [[ $suite == structured ]]; then
  models=$here/src/main/resources/sigmaforge/hil/benchmarks
  cases=("lorenz3 $square_root" 'turn5 '{ekf,ckf,"$square_root"} 'ins15 '{ekf,ckf})
else
  models=$here/eigen
  cases=({dense12,dense24}' '{ekf,ckf,"$square_root"})
fi

command -v g++ >/dev/null || fail "g++ is not installed"
[[ -d $eigen/Eigen ]] || fail "$eigen has no Eigen headers. Install Debian's libeigen3-dev, or set EIGEN_INCLUDE"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# Compiling takes a minute or two, so the program is kept. Its name is a hash of the text, compiler and processor.
compile=(g++ -std=c++17 -O3 -march=native -DNDEBUG -I"$eigen" "$here/eigen/$suite.cpp")
cache=${XDG_CACHE_HOME:-$HOME/.cache}/sigmaforge/eigen
baseline=$cache/$("${compile[@]}" -E -P -dD | sha256sum | cut -c1-16)
if [[ ! -x $baseline ]]; then
  echo "Compiling the C++ filters. This happens once." >&2
  "${compile[@]}" -o "$work/baseline"
  mkdir -p "$cache"
  mv "$work/baseline" "$baseline"
fi

# Both programs read plain rows of time, inputs and reading. So the truth goes, and so does the row of the prior.
simulate() {
  "$sigmaforge" simulate "$1" | awk -F, '
    NR == 1 { while (width < NF && $(width + 1) !~ /^true\./) width++ }
    $width != "" { for (i = 1; i <= width; i++) printf "%s%s", $i, (i < width ? "," : "\n") }'
}

# The two sides take turns and each keeps its best time, since a busy machine can slow one run by half.
measure() {
  local model=$1 recipe=$2 log=$work/$1.csv out round
  out=$(mktemp -d -p "$work")
  [[ -f $log ]] || simulate "$models/$model.ssm" >"$log"
  "$sigmaforge" generate "$models/$model.ssm" --filter "$recipe" --standalone -o "$out/src" >/dev/null
  find "$out/src" -name '*.java' ! -name module-info.java -print0 |
    xargs -0 "${bin}javac" -d "$out/classes" "$here/src/main/java/sigmaforge/hil/benchmarks/Stopwatch.java"
  for ((round = 0; round < rounds; round++)); do
    "$baseline" "$model" "$recipe" "$log" "$milliseconds" >>"$out/eigen"
    "${bin}java" -cp "$out/classes" sigmaforge.hil.benchmarks.Stopwatch \
      "filters.${model^}Filter" "$log" "$milliseconds" >>"$out/generated"
  done
  echo "$model $recipe"
  sort -n "$out/eigen" | sed -n 1p
  sort -n "$out/generated" | sed -n 1p
}

for pair in "${cases[@]}"; do
  measure "${pair% *}" "${pair#* }" >>"$work/results"
done
awk -f "$here/eigen/report.awk" "$work/results"
((rounds > 1)) || echo "With --quick the JIT has not finished, so these times mean nothing."
