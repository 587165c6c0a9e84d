package tensorboard

import (
	"bytes"
	"encoding/hex"
	"testing"
	"time"
)

func TestScalarRecord(t *testing.T) {
	// What TensorBoard's own RecordWriter writes for this event.
	const want = "19000000000000008bf1082809000000000000004010072a0c0a0a0a03612f62150000c03f806dd47a"
	var file bytes.Buffer
	err := WriteScalars(&file, time.Unix(2, 0), 7, []Scalar{{"a/b", 1.5}})
	if err != nil || hex.EncodeToString(file.Bytes()) != want {
		t.Errorf("got %x (%v)", file.Bytes(), err)
	}
}
