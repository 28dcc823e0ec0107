package daemon

import (
	"log/slog"
	"strings"
	"testing"
)

func TestOnlyANetworkFileSystemGetsAWarning(t *testing.T) {
	var log strings.Builder
	config := Config{StateDir: "/home/me/state", Logger: slog.New(slog.NewTextHandler(&log, nil))}
	if config.warnOfNetwork(""); log.Len() > 0 {
		t.Errorf("a local disk gets %q", log.String())
	}
	if config.warnOfNetwork("NFS"); !strings.Contains(log.String(), "WARN") || !strings.Contains(log.String(), "on NFS") {
		t.Errorf("NFS gets %q", log.String())
	}
}
