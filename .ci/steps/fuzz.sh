#!/usr/bin/env bash
# Fuzzes each parser briefly, seeded with the tests' samples. FUZZTIME=10m looks harder.
# A finding lands in the package's testdata/fuzz folder, where `go test` replays it.
set -euo pipefail
cd "$(dirname "$0")/../.."

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
packages=$(grep -rl --include='*_test.go' '^func Fuzz' . | xargs -n 1 dirname | sort -u)
for package in $packages; do
	# `go test -fuzz` would compile every library again, to count its branches. Ours are enough to guide the fuzzer.
	go test -c -vet=off -gcflags='jsspd/...=-d=libfuzzer' -o "$work/test" "$package"
	targets=$("$work/test" -test.list '^Fuzz' | grep '^Fuzz')
	for target in $targets; do
		echo "$package: $target"
		(cd "$package" && "$work/test" -test.run '^$' -test.fuzz "^$target\$" -test.fuzztime "${FUZZTIME:-10000x}" \
			-test.fuzzminimizetime 20x -test.fuzzcachedir "$work/corpus/$package")
	done
done
