package format

import (
	"bytes"
	"encoding/binary"
	"image"
	"iter"
	"regexp"
	"strconv"

	"github.com/rlrhpp/rlrhpp/internal/input/text"
)

// This file reads Netpbm's grey pictures: P5, with a byte or two for each pixel, and P2, with a decimal number.

const (
	maxPGMHeader = 4096
	pgmNumber    = `(?:\s|#[^\n]*\n)+(\d{1,9})`
)

// pgmHeader matches the kind, the width, the height and the value of white.
var pgmHeader = regexp.MustCompile(`^P([25])` + pgmNumber + pgmNumber + pgmNumber + `\s`)

func decodePGM(f text.File, data []byte) (image.Image, error) {
	header := pgmHeader.FindStringSubmatch(string(data[:min(len(data), maxPGMHeader)]))
	if header == nil {
		return nil, f.Errorf(0, "it is neither a PNG nor a PGM picture")
	}
	width, _ := strconv.Atoi(header[2]) // the pattern allows only digits, and few enough
	height, _ := strconv.Atoi(header[3])
	white, _ := strconv.Atoi(header[4])
	if err := checkPixels(f, width, height); err != nil {
		return nil, err
	}
	if white < 1 || white > 0xffff {
		return nil, f.Errorf(0, "the picture is damaged: white is %d, but must be from 1 to 65535", white)
	}
	var greys []byte
	for value := range pgmValues(data[len(header[0]):], header[1] == "2", white > 0xff) {
		if value < 0 || value > white {
			return nil, f.Errorf(0, "the picture is damaged: pixel %d is not a number from 0 to %d", len(greys), white)
		}
		greys = append(greys, byte(value*0xff/white))
		if len(greys) == width*height {
			return &image.Gray{Pix: greys, Stride: width, Rect: image.Rect(0, 0, width, height)}, nil
		}
	}
	return nil, f.Errorf(0, "the picture ends after %d of its %d pixels", len(greys), width*height)
}

// pgmValues yields the pixels, and -1 for a word that is no number.
func pgmValues(body []byte, decimal, wide bool) iter.Seq[int] {
	if decimal {
		return decimalValues(body)
	}
	size := 1
	if wide {
		size = 2
	}
	return func(yield func(int) bool) {
		for ; len(body) >= size; body = body[size:] {
			value := int(body[0])
			if wide {
				value = int(binary.BigEndian.Uint16(body))
			}
			if !yield(value) {
				return
			}
		}
	}
}

func decimalValues(body []byte) iter.Seq[int] {
	return func(yield func(int) bool) {
		for word := range bytes.FieldsSeq(body) {
			value, err := strconv.Atoi(string(word))
			if err != nil {
				value = -1
			}
			if !yield(value) {
				return
			}
		}
	}
}
