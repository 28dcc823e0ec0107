#!/usr/bin/env bash
# Fuzzes each parser briefly, seeded with the tests' samples. FUZZTIME=10m looks harder.
# A finding lands in the package's testdata/fuzz folder, where `go test` replays it.
set -euo pipefail

for package in ./internal/formats ./internal/textfile ./internal/exportfile; do
	targets=$(go test "$package" -list '^Fuzz' | grep '^Fuzz')
	for target in $targets; do
		go test "$package" -run '^$' -fuzz "^$target\$" -fuzztime "${FUZZTIME:-10000x}" -fuzzminimizetime 20x
	done
done
