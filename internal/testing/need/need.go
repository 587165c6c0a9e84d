// Package need decides what becomes of a test that lacks something from outside the repository.
package need

import (
	"os"
	"testing"
)

// Missing ends a test that cannot run, for the given reason. It skips the test,
// but with CI=true fails it, so that CI never passes by leaving tests out.
func Missing(t testing.TB, reason string) {
	t.Helper()
	if os.Getenv("CI") == "true" {
		t.Fatalf("%s (with CI=true, this test may not skip)", reason)
	}
	t.Skip(reason)
}
