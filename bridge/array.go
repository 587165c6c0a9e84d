package bridge

import (
	"encoding/binary"
	"slices"
	"unsafe"

	"github.com/rlrhpp/rlrhpp/bridge/bridgepb"
	"github.com/rlrhpp/rlrhpp/internal/input/bad"
	"github.com/rlrhpp/rlrhpp/mapf"
)

type element interface {
	bool | uint8 | int32 | int64 | float32 | float64
}

var littleEndian = binary.NativeEndian.Uint16([]byte{1, 0}) == 1

// array returns values as an Array, which may share their memory.
func array[T element](values []T, shape ...int) *bridgepb.Array {
	a := &bridgepb.Array{}
	switch any(values).(type) {
	case []bool:
		a.Type = bridgepb.Array_BOOL
	case []uint8:
		a.Type = bridgepb.Array_UINT8
	case []int32:
		a.Type = bridgepb.Array_INT32
	case []int64:
		a.Type = bridgepb.Array_INT64
	case []float32:
		a.Type = bridgepb.Array_FLOAT32
	case []float64:
		a.Type = bridgepb.Array_FLOAT64
	}
	for _, length := range shape {
		a.Shape = append(a.Shape, uint32(length))
	}
	if littleEndian {
		size := len(values) * int(unsafe.Sizeof(*new(T)))
		a.Data = unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(values))), size)
	} else {
		a.Data, _ = binary.Append(nil, binary.LittleEndian, values) // it takes a slice of any element
	}
	return a
}

// column returns an Array with one value for each item.
func column[Item any, T element](items []Item, value func(Item) T) *bridgepb.Array {
	values := make([]T, len(items))
	for i, item := range items {
		values[i] = value(item)
	}
	return array(values, len(items))
}

// padded returns lists of cells as the rows of an Array, which has at least one column.
func padded(lists [][]mapf.Cell) *bridgepb.Array {
	most := 1
	for _, list := range lists {
		most = max(most, len(list))
	}
	cells := slices.Repeat([]mapf.Cell{mapf.NoCell}, len(lists)*most)
	for i, list := range lists {
		copy(cells[i*most:], list)
	}
	return array(cells, len(lists), most)
}

// readMoves returns the elements of a UINT8 array of some shape.
func readMoves(a *bridgepb.Array, shape ...int) ([]uint8, error) {
	count, want := 1, array([]uint8{}, shape...)
	for _, length := range shape {
		count *= length
	}
	if a.GetType() != want.Type || !slices.Equal(a.Shape, want.Shape) || len(a.Data) != count {
		return nil, bad.Input("moves must be UINT8 %v, not %v %v in %d bytes",
			shape, a.GetType(), a.GetShape(), len(a.GetData()))
	}
	return a.Data, nil
}

// readOrders decodes INT32 [envs, K, agents] into buffer, and returns it with K.
func readOrders(a *bridgepb.Array, buffer []int32, envs, agents int) (robots []int32, k int, err error) {
	shape := a.GetShape()
	wellShaped := len(shape) == 3 && int(shape[0]) == envs && shape[1] > 0 && int(shape[2]) == agents
	if a.GetType() != bridgepb.Array_INT32 || !wellShaped {
		return nil, 0, bad.Input("orders must be INT32 [%d K %d], not %v %v", envs, agents, a.GetType(), shape)
	}
	k = int(shape[1])
	count := len(a.Data) / 4
	// This divides, since the product with a K of the client's choosing could overflow.
	if len(a.Data)%(4*envs*agents) != 0 || count/(envs*agents) != k {
		return nil, 0, bad.Input("orders of shape %v cannot have %d bytes", shape, len(a.Data))
	}
	robots = slices.Grow(buffer[:0], count)[:count]
	_, err = binary.Decode(a.Data, binary.LittleEndian, robots)
	return robots, k, err
}
