// Package bad marks errors that the user's input caused, so that the command
// can exit with code 2 and the server can answer InvalidArgument.
package bad

import (
	"errors"
	"fmt"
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
