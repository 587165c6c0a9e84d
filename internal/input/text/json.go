package text

import (
	"encoding/json"
	"errors"
	"reflect"
	"strings"
)

// JSON decodes the file into target as json.Unmarshal does, with errors for users.
func (f File) JSON(target any) error {
	if err := f.Filled(); err != nil {
		return err
	}
	err := json.Unmarshal([]byte(f.Text), target)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return f.Errorf(f.lineAt(syntax.Offset-1), "not valid JSON: %w", err)
	}
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		if wrong.Field == "" {
			return f.Errorf(0, "expected a JSON object, not %s", wrong.Value)
		}
		key := strings.ToLower(wrong.Field[:1]) + wrong.Field[1:]
		return f.Errorf(f.lineAt(wrong.Offset-1), "%s: expected %s, not %s", key, describe(wrong.Type), wrong.Value)
	}
	if err != nil {
		return f.Errorf(0, "%w", err)
	}
	return nil
}

func (f File) lineAt(offset int64) int {
	return 1 + strings.Count(f.Text[:max(0, min(offset, int64(len(f.Text))))], "\n")
}

func describe(t reflect.Type) string {
	switch t.Kind() {
	case reflect.String:
		return "a string"
	case reflect.Slice:
		return "a list"
	case reflect.Struct, reflect.Map:
		return "an object"
	case reflect.Float32, reflect.Float64:
		return "a number"
	}
	return "a whole number in range"
}
