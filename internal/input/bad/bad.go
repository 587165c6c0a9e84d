// Package bad marks errors that the user's input caused, so that the command
// can exit with code 2 and the server can answer InvalidArgument.
package bad

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
)

type inputError struct{ error }

func (e inputError) Unwrap() error { return e.error }

// Input formats an error as fmt.Errorf does, and marks it as bad input.
func Input(format string, args ...any) error {
	return inputError{fmt.Errorf(format, args...)}
}

// IsInput reports whether err, or an error that it wraps, was made by Input.
func IsInput(err error) bool {
	return errors.As(err, new(inputError))
}

// Choice returns a bad-input error unless the setting of that name is one of the choices.
func Choice(name, value string, choices ...string) error {
	if slices.Contains(choices, value) {
		return nil
	}
	return Input("unknown %s %q: choose from %s", name, value, strings.Join(choices, ", "))
}

// Key is Choice among the keys of a table.
func Key[T any](name, value string, table map[string]T) error {
	return Choice(name, value, slices.Sorted(maps.Keys(table))...)
}
