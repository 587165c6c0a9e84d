// Package must ends a test whose preparation fails.
package must

import "testing"

// Get returns the value of a call, and panics with its error.
func Get[T any](value T, err error) T {
	Do(err)
	return value
}

// Do panics with an error, if there is one. Unlike Pass it works on any goroutine.
func Do(err error) {
	if err != nil {
		panic(err)
	}
}

// Pass ends a test with an error, if there is one.
func Pass(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
