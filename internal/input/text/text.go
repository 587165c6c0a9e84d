// Package text is the one door for the text files of users. Whatever editor or
// system saved a file, its readers see UTF-8 with Unix line ends, and their
// errors name the file and the line.
package text

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/rlrhpp/rlrhpp/internal/input/bad"
)

// File is a decoded text.
type File struct {
	Name string // for messages
	Text string
}

// Errorf returns a bad-input error at a line of the file, or for line 0 about all of it.
func (f File) Errorf(line int, format string, args ...any) error {
	if line == 0 {
		return bad.Input("%s: %w", f.Name, fmt.Errorf(format, args...))
	}
	return bad.Input("%s:%d: %w", f.Name, line, fmt.Errorf(format, args...))
}

// Filled returns an error if the file holds nothing but space.
func (f File) Filled() error {
	if strings.TrimSpace(f.Text) == "" {
		return f.Errorf(0, "the file is empty")
	}
	return nil
}

// Read decodes the file at path, unless it has more than limit bytes.
func Read(path string, limit int) (File, error) {
	data, err := ReadBytes(path, limit)
	if err != nil {
		return File{}, err
	}
	return Decode(path, data, limit)
}

// ReadBytes is the first half of Read. It also lets a binary file through that begins with one of the signatures.
func ReadBytes(path string, limit int, signatures ...string) ([]byte, error) {
	data, err := readBytes(path, limit, signatures)
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	if err != nil {
		return nil, bad.Input("cannot read %s: %w", path, err)
	}
	return data, nil
}

func readBytes(path string, limit int, signatures []string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	if info.Size() > int64(limit) {
		return nil, tooLarge(limit)
	}
	reader := bufio.NewReader(io.LimitReader(file, int64(limit)+1)) // a pipe has no size
	head, _ := reader.Peek(512)
	expected := slices.ContainsFunc(signatures, func(s string) bool { return bytes.HasPrefix(head, []byte(s)) })
	if !expected && bytes.Contains(head, make([]byte, 8)) { // no encoding of a text has eight zero bytes in a row
		return nil, errBinary
	}
	data := bytes.NewBuffer(make([]byte, 0, info.Size()+bytes.MinRead))
	_, err = data.ReadFrom(reader)
	return data.Bytes(), err
}

var errBinary = errors.New("it is not a text file")

func tooLarge(limit int) error {
	const mebibyte = 1 << 20
	roundedUp := (limit-1)/mebibyte + 1
	return fmt.Errorf("it is larger than the limit of %d MiB", roundedUp)
}

// Decode turns bytes into text, unless there are more than limit.
func Decode(name string, data []byte, limit int) (File, error) {
	f := File{Name: name}
	switch {
	case len(data) > limit:
		return f, f.Errorf(0, "%w", tooLarge(limit))
	case bytes.HasPrefix(data, []byte("\x1f\x8b")), bytes.HasPrefix(data, []byte("PK\x03\x04")): // gzip and zip
		return f, f.Errorf(0, "it is compressed: unpack it first")
	}
	if from := detect(data); from != nil {
		data, _ = from.NewDecoder().Bytes(data) // these decoders replace what they cannot read
	}
	if bytes.IndexByte(data, 0) >= 0 {
		return f, f.Errorf(0, "%w", errBinary)
	}
	f.Text = strings.TrimLeft(string(data), "\ufeff") // a byte-order mark
	f.Text = strings.TrimSuffix(f.Text, "\x1a")       // DOS ends a file with Ctrl-Z
	for _, pair := range [][2]string{{"\r\r\n", "\n"}, {"\r\n", "\n"}, {"\r", "\n"}, {"\u00a0", " "}} {
		f.Text = strings.ReplaceAll(f.Text, pair[0], pair[1])
	}
	return f, nil
}

// detect returns the encoding of data, or nil for UTF-8. Every format begins with
// an ASCII character, so its zero bytes give a wide encoding away even without a
// byte-order mark. Only names and comments depend on the choice of a code page.
func detect(data []byte) encoding.Encoding {
	head := string(data[:min(len(data), 4)]) + "...." // padded, for a very short file
	switch {
	case head[:2] == "\x00\x00":
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case head[2:4] == "\x00\x00":
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case head[:2] == "\xfe\xff", head[0] == 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case head[:2] == "\xff\xfe", head[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case !utf8.Valid(data):
		return charmap.Windows1252
	}
	return nil
}

// Quote quotes the beginning of a text for a message.
func Quote(s string) string {
	if len(s) > 40 {
		s = strings.ToValidUTF8(s[:37], "") + "..."
	}
	return fmt.Sprintf("%q", s)
}
