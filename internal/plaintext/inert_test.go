package plaintext

import "testing"

func TestInertCanBeUndone(t *testing.T) {
	for cell, want := range map[string]string{"": "", "Saw": "Saw", "'tis": "'tis", "=1": "'=1", "'=1": "''=1", "\t@a": "'\t@a", "＝1": "'＝1", "a=1": "a=1"} {
		if got := Inert(cell); got != want || Uninert(got) != cell {
			t.Errorf("%q became %q, and then %q", cell, got, Uninert(got))
		}
	}
}
