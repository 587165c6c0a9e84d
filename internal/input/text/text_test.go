package text

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/internal/input/limit"
)

func refused(t *testing.T, err error, cause string) {
	t.Helper()
	if !bad.IsInput(err) || !strings.Contains(err.Error(), cause) {
		t.Errorf("got %v, want bad input with %q", err, cause)
	}
}

func TestEveryEncodingAndLineEndGivesTheSameText(t *testing.T) {
	const want = "a: café\nb: 2\n"
	for _, e := range []encoding.Encoding{
		unicode.UTF8, unicode.UTF8BOM, charmap.Windows1252,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		unicode.UTF16(unicode.BigEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
	} {
		for _, end := range []string{"\n", "\r\n", "\r", "\r\r\n"} {
			data, _ := e.NewEncoder().Bytes([]byte(strings.ReplaceAll(want, "\n", end)))
			if f, err := Decode("f", data, 100); err != nil || f.Text != want {
				t.Errorf("%v with %q: got %q, %v", e, end, f.Text, err)
			}
		}
	}
}

func TestWhatIsNotTextIsRefused(t *testing.T) {
	dir := t.TempDir()
	for content, cause := range map[string]string{
		"\x1f\x8b\x08":             "compressed",
		"text\x00with a zero":      "not a text file",
		string(make([]byte, 100)):  "not a text file",
		strings.Repeat("a", 2<<20): "larger than the limit of 1 MiB",
	} {
		path := filepath.Join(dir, "f")
		if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
		_, err := Read(path, 1<<20)
		refused(t, err, cause)
	}
	_, err := Read(dir, 1<<20)
	refused(t, err, "cannot read "+dir)
}

func TestLinesKeepTheirNumbers(t *testing.T) {
	line := File{"f", "\n  a b \n,,,\n# note\n#REF!,1\n\"c\";;d;;"}.Lines()
	var numbers []int
	for line.NextData() {
		if numbers = append(numbers, line.Number); line.Number == 6 {
			if !slices.Equal(line.Words(), []string{"c", "d"}) ||
				!slices.Equal(line.Columns(), []string{"c", "", "d"}) {
				t.Errorf("words %q, columns %q", line.Words(), line.Columns())
			}
			refused(t, line.Errorf("wrong"), "f:6: wrong")
		}
	}
	if !slices.Equal(numbers, []int{2, 5, 6}) {
		t.Errorf("lines %v", numbers)
	}
}

func TestJSONErrorsNameTheLine(t *testing.T) {
	for text, cause := range map[string]string{
		"{\n\"size\": 1,\n}":  "f:3: not valid JSON",
		"{\n\"size\": \"1\"}": "f:2: size: expected a whole number",
		"[1]":                 "expected a JSON object",
		" ":                   "the file is empty",
	} {
		refused(t, File{"f", text}.JSON(new(struct{ Size int })), cause)
	}
}

func TestYAMLIsBounded(t *testing.T) {
	for text, cause := range map[string]string{
		strings.Repeat("[", 40) + strings.Repeat("]", 40): "nested deeper than the limit of 32",
		strings.Repeat("[", 100_000):                      "nested deeper than the limit of 32",
		strings.Repeat("- ", 100_000):                     "nested deeper than the limit of 32",
		"[" + strings.Repeat("0,", limit.YAMLItems):       "lines and list items",
		"a: 1\n---\nb: 2":                                 "f:2: there is more than one YAML document",
		"a: 1\nb: 'open":                                  "not valid YAML",
	} {
		_, err := File{"f", text}.YAML()
		refused(t, err, cause)
	}
}

func FuzzDecode(f *testing.F) {
	for _, seed := range []string{"a: [1, 2]\r\n", "\xff\xfea\x00", "\x00\x00\xfe\xff\x00\x00\x00{", `{"a": 1}`} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		file, err := Decode("f", data, limit.FileBytes)
		if err == nil && (!utf8.ValidString(file.Text) || strings.ContainsAny(file.Text, "\r\x00")) {
			t.Fatalf("decoded to %q", file.Text)
		}
		_, errYAML := file.YAML()
		for _, err := range []error{err, errYAML, file.JSON(new(struct{ A []int }))} {
			if err != nil && !bad.IsInput(err) {
				t.Fatal(err)
			}
		}
	})
}
