// Package tensorboard writes scalars as the event files that TensorBoard reads.
package tensorboard

import (
	"encoding/binary"
	"hash/crc32"
	"io"
	"math"
	"math/bits"
	"time"

	"google.golang.org/protobuf/encoding/protowire"
)

// Scalar is one point of one curve.
type Scalar struct {
	Tag   string
	Value float32
}

// The field numbers of TensorFlow's Event, Summary and Summary.Value messages.
const (
	eventWallTime    = 1
	eventStep        = 2
	eventFileVersion = 3
	eventSummary     = 5
	summaryValue     = 1
	valueTag         = 1
	valueSimple      = 2
)

// WriteHeader writes the event with which a file must begin.
func WriteHeader(w io.Writer, now time.Time) error {
	return writeRecord(w, appendBytes(newEvent(now, 0), eventFileVersion, []byte("brain.Event:2")))
}

// WriteScalars writes the scalars of one step.
func WriteScalars(w io.Writer, now time.Time, step int, scalars []Scalar) error {
	var summary []byte
	for _, s := range scalars {
		value := appendBytes(nil, valueTag, []byte(s.Tag))
		value = protowire.AppendTag(value, valueSimple, protowire.Fixed32Type)
		value = protowire.AppendFixed32(value, math.Float32bits(s.Value))
		summary = appendBytes(summary, summaryValue, value)
	}
	return writeRecord(w, appendBytes(newEvent(now, step), eventSummary, summary))
}

func newEvent(now time.Time, step int) []byte {
	event := protowire.AppendTag(nil, eventWallTime, protowire.Fixed64Type)
	event = protowire.AppendFixed64(event, math.Float64bits(float64(now.UnixMilli())/1000))
	event = protowire.AppendTag(event, eventStep, protowire.VarintType)
	return protowire.AppendVarint(event, uint64(step))
}

func appendBytes(message []byte, field protowire.Number, data []byte) []byte {
	return protowire.AppendBytes(protowire.AppendTag(message, field, protowire.BytesType), data)
}

// writeRecord frames an event as a TFRecord: its length, then itself, each with a checksum.
func writeRecord(w io.Writer, event []byte) error {
	record := binary.LittleEndian.AppendUint64(nil, uint64(len(event)))
	record = binary.LittleEndian.AppendUint32(record, checksum(record))
	record = append(record, event...)
	record = binary.LittleEndian.AppendUint32(record, checksum(event))
	_, err := w.Write(record)
	return err
}

// checksum is TFRecord's masked CRC: a CRC-32C, rotated right by 15 bits, plus a constant.
func checksum(data []byte) uint32 {
	crc := crc32.Checksum(data, crc32.MakeTable(crc32.Castagnoli))
	return bits.RotateLeft32(crc, -15) + 0xa282ead8
}
