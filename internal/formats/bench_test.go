package formats

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"jsspd/solver"
)

// BenchmarkRead reads 1,000,000 operations. The target is a second.
func BenchmarkRead(b *testing.B) {
	const size = 1000
	random := rand.New(rand.NewPCG(1, 2))
	spec := solver.Spec{Jobs: make([]solver.Job, size)}
	var times, machines, planners, orders bytes.Buffer
	fmt.Fprintln(&times, size, size)
	fmt.Fprint(&planners, "Order;Step;Work center;Duration (h)\r\n")
	fmt.Fprint(&orders, head)
	for j := range spec.Jobs {
		for k, m := range random.Perm(size) {
			duration := 1 + random.Int64N(999)
			spec.Jobs[j].Operations = append(spec.Jobs[j].Operations, solver.Operation{Machine: m, Duration: duration})
			fmt.Fprintf(&orders, "Order %d,M%d,%d\n", (j*size+k)/4, m%20, duration)
			fmt.Fprint(&times, " ", duration)
			fmt.Fprint(&machines, " ", m+1)
			fmt.Fprintf(&planners, "Order %d;%d;Fr\xe4se %d;%d,%d\r\n", j, 10*k, m, duration/10, duration%10)
		}
		fmt.Fprintln(&times)
		fmt.Fprintln(&machines)
	}
	in, err := solver.NewInstance(spec)
	succeed(b, err)
	files := map[string][]byte{Taillard: append(times.Bytes(), machines.Bytes()...), "european-table": planners.Bytes(), "short-jobs-table": orders.Bytes()}
	for format, write := range writers {
		var text bytes.Buffer
		succeed(b, write(&text, in))
		files[format] = text.Bytes()
	}
	files["zip"] = []byte(zipped(b, "shop", string(files[Standard])))
	for _, kind := range []string{Standard, "zip", Taillard, Table, "european-table", "short-jobs-table", JSON} {
		b.Run(kind, func(b *testing.B) {
			path := filepath.Join(b.TempDir(), "shop")
			succeed(b, os.WriteFile(path, files[kind], 0o600))
			b.SetBytes(int64(len(files[kind])))
			b.ReportAllocs()
			for b.Loop() {
				parsed, err := ReadFile(path, Options{})
				if err != nil || parsed[0].Instance.Operations() != size*size {
					b.Fatal(err)
				}
			}
		})
	}
}
