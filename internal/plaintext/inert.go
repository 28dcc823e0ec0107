package plaintext

import "strings"

// Inert puts an apostrophe before a CSV cell that a spreadsheet would run as a formula. A cell that
// already looks so treated gets one more, so that Uninert can always undo it.
func Inert(cell string) string {
	if rest := strings.TrimLeft(cell, "' \t\r\n"); rest != "" && strings.ContainsRune("=+-@＝＋－＠", []rune(rest)[0]) {
		return "'" + cell
	}
	return cell
}

// Uninert undoes Inert.
func Uninert(cell string) string {
	if rest, cut := strings.CutPrefix(cell, "'"); cut && Inert(rest) == cell {
		return rest
	}
	return cell
}
