#!/usr/bin/env bash
# The committed assembly is what its generator writes.
set -euo pipefail

assembly=solver/internal/kernel/kernel_amd64.s
fresh=$(mktemp)
trap 'rm -f "$fresh"' EXIT
go run -C solver/internal/kernel/_asm . -out "$fresh"
# The first line names the output file.
diff <(tail -n +2 "$assembly") <(tail -n +2 "$fresh")
