package policy

import (
	"bytes"
	"encoding/binary"
	"io"
	"math"
	"slices"

	"github.com/vmihailenco/msgpack/v5"
)

// A blob is msgpack binary data. Floats in one are little-endian float32.
type blob []byte

// DecodeMsgpack checks the length against the input, which the library leaves
// until after it has allocated that much.
func (b *blob) DecodeMsgpack(decoder *msgpack.Decoder) error {
	n, err := decoder.DecodeBytesLen()
	if err != nil || n <= 0 {
		return err
	}
	if rest, ok := decoder.Buffered().(*bytes.Reader); !ok || n > rest.Len() {
		return io.ErrUnexpectedEOF
	}
	*b = make(blob, n)
	return decoder.ReadFull(*b)
}

func packFloats(x []float32) blob {
	b := make(blob, 0, 4*len(x))
	for _, v := range x {
		b = binary.LittleEndian.AppendUint32(b, math.Float32bits(v))
	}
	return b
}

func (b blob) floats() []float32 {
	x := slices.Grow([]float32(nil), len(b)/4)
	for ; len(b) >= 4; b = b[4:] {
		x = append(x, math.Float32frombits(binary.LittleEndian.Uint32(b)))
	}
	return slices.Clip(x)
}
