// Package packed decodes msgpack that may be damaged, without trusting the lengths that it claims.
package packed

import (
	"bytes"
	"errors"

	"github.com/vmihailenco/msgpack/v5"
	"github.com/vmihailenco/msgpack/v5/msgpcode"
)

const maxDepth = 16

// Decode is msgpack.Unmarshal, but first walks the data to see that every array
// and map holds what it claims, so memory stays in proportion to the input.
// Fields without a msgpack tag go by their json tag.
func Decode(data []byte, into any) error {
	reader := bytes.NewReader(data)
	if err := walk(msgpack.NewDecoder(reader), maxDepth); err != nil {
		return err
	}
	if reader.Len() > 0 {
		return errors.New("there are bytes after the end of the data")
	}
	decoder := msgpack.NewDecoder(bytes.NewReader(data))
	decoder.SetCustomStructTag("json")
	return decoder.Decode(into)
}

// walk reads past one value, and all that it holds.
func walk(d *msgpack.Decoder, depth int) error {
	code, err := d.PeekCode()
	if err != nil {
		return err
	}
	if depth == 0 {
		return errors.New("the data is nested too deeply")
	}
	var items int
	switch {
	case msgpcode.IsFixedArray(code) || code == msgpcode.Array16 || code == msgpcode.Array32:
		items, err = d.DecodeArrayLen()
	case msgpcode.IsFixedMap(code) || code == msgpcode.Map16 || code == msgpcode.Map32:
		items, err = d.DecodeMapLen()
		items *= 2 // a key and a value
	default:
		return d.Skip()
	}
	if err != nil {
		return err
	}
	for range items {
		if err := walk(d, depth-1); err != nil {
			return err
		}
	}
	return nil
}
