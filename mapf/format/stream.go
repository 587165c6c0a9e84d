package format

import (
	"bufio"
	"bytes"
	"encoding/json"
	"io"
)

// longList is a list in a JSON object that is too long to be encoded in memory.
type longList struct {
	key    string
	length int
	item   func(i int) any
}

// writeJSON writes an object as a json.Encoder does, with some lists in place of the empty ones
// that it has for their keys. The lists are in the order of the object, and no other key has their names.
func writeJSON(w io.Writer, object any, lists ...longList) error {
	rest, err := json.Marshal(object)
	if err != nil {
		return err
	}
	out := bufio.NewWriter(w) // it keeps its first error for Flush
	for _, list := range lists {
		opening := []byte(`"` + list.key + `":[`)
		end := bytes.Index(rest, opening) + len(opening)
		_, _ = out.Write(rest[:end])
		rest = rest[end:]
		for i := range list.length {
			item, err := json.Marshal(list.item(i))
			if err != nil {
				return err
			}
			if i > 0 {
				_ = out.WriteByte(',')
			}
			_, _ = out.Write(item)
		}
	}
	_, _ = out.Write(rest)
	_ = out.WriteByte('\n')
	return out.Flush()
}
