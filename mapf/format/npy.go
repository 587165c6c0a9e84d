package format

import (
	"encoding/binary"
	"math"
	"regexp"
	"slices"
	"strconv"

	"github.com/rlrhpp/rlrhpp/internal/input/text"
)

// This file reads NumPy's .npy: a signature, a version, the length of a header, that header, and the values.

const npySignature = "\x93NUMPY"

// The entries of the header, which is a Python dictionary.
var (
	npyType    = regexp.MustCompile(`'descr':\s*'([<>|])(b1|[iu][1248]|f[48])'`)
	npyShape   = regexp.MustCompile(`'shape':\s*\((\d{1,9})L?,\s*(\d{1,9})L?,?\)`)
	npyFortran = regexp.MustCompile(`'fortran_order':\s*True`)
)

func parseNPY(f text.File, data []byte) (*Map, error) {
	header, values, ok := splitNPY(data)
	if !ok {
		return nil, f.Errorf(0, "the NumPy file ends within its header")
	}
	kind, shape := npyType.FindStringSubmatch(header), npyShape.FindStringSubmatch(header)
	if kind == nil || shape == nil {
		return nil, f.Errorf(0, "a NumPy map must have two dimensions, and hold booleans, integers, float32 or float64")
	}
	rows, _ := strconv.Atoi(shape[1]) // the pattern allows only digits, and few enough
	cols, _ := strconv.Atoi(shape[2])
	whole := f.Lines()
	if err := checkSize(&whole, rows, cols); err != nil {
		return nil, err
	}
	bigEndian, isFloat, size := kind[1] == ">", kind[2][0] == 'f', int(kind[2][1]-'0')
	if len(values) != rows*cols*size {
		return nil, f.Errorf(0, "it has %d bytes of values, but its shape needs %d", len(values), rows*cols*size)
	}
	byColumn := npyFortran.MatchString(header)
	roles := make([]byte, rows*cols)
	for i := range roles {
		row, col := i/cols, i%cols
		if byColumn {
			row, col = i%rows, i/rows
		}
		role, ok := roleOf(npyValue(values[i*size:][:size], bigEndian, isFloat))
		if !ok {
			return nil, f.Errorf(0, "expected 0 (free) or 1 (an obstacle) in row %d, column %d", row, col)
		}
		roles[row*cols+col] = role
	}
	return newMap("NumPy "+matrixFormat, roles, cols)
}

func splitNPY(data []byte) (header string, values []byte, ok bool) {
	const versionAt, lengthAt = 6, 8
	if len(data) < lengthAt+4 {
		return "", nil, false
	}
	length, rest := uint64(binary.LittleEndian.Uint16(data[lengthAt:])), data[lengthAt+2:]
	if data[versionAt] > 1 {
		length, rest = uint64(binary.LittleEndian.Uint32(data[lengthAt:])), data[lengthAt+4:]
	}
	if length > uint64(len(rest)) {
		return "", nil, false
	}
	return string(rest[:length]), rest[length:], true
}

// npyValue decodes one value. It takes integers as unsigned, which changes neither 0 nor 1.
func npyValue(stored []byte, bigEndian, isFloat bool) float64 {
	var padded [8]byte
	copy(padded[:], stored)
	if bigEndian {
		slices.Reverse(padded[:len(stored)])
	}
	bits := binary.LittleEndian.Uint64(padded[:])
	switch {
	case !isFloat:
		return float64(bits)
	case len(stored) == 4:
		return float64(math.Float32frombits(uint32(bits)))
	}
	return math.Float64frombits(bits)
}
