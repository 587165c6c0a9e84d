package env

import (
	"encoding/binary"
	"errors"
	"math"

	"github.com/rlrhpp/rlrhpp/mapf"
)

// storedGuide is the costs of a guide in a snapshot.
type storedGuide struct {
	// Cells has six little-endian float32 for each cell: its four moves, its wait and its meeting.
	Cells           []byte  `msgpack:"cells"`
	Discount        float64 `msgpack:"discount"`
	MeetingDiscount float64 `msgpack:"meeting_discount"`
}

// cellCosts are the costs of one cell, in the order in which they are stored.
type cellCosts = [6]float32

const storedCellBytes = 4 * len(cellCosts{})

func costsOf(costs *mapf.Costs, cell int) (all cellCosts) {
	copy(all[:], costs.Moves[cell][:])
	all[5] = costs.Meetings[cell]
	return all
}

func storeGuide(guide *mapf.Guide) *storedGuide {
	costs := guide.Costs()
	cells := make([]byte, 0, storedCellBytes*len(costs.Moves))
	for cell := range costs.Moves {
		for _, cost := range costsOf(&costs, cell) {
			cells = binary.LittleEndian.AppendUint32(cells, math.Float32bits(cost))
		}
	}
	return &storedGuide{Cells: cells, Discount: costs.Discount, MeetingDiscount: costs.MeetingDiscount}
}

// bits returns those of one of a cell's costs.
func (s *storedGuide) bits(cell, index int) uint32 {
	return binary.LittleEndian.Uint32(s.Cells[cell*storedCellBytes+4*index:])
}

// guide returns the first known guide with the stored costs, or else a new one. If s is nil, so is the guide.
func (s *storedGuide) guide(g *mapf.Grid, known []*mapf.Guide) (*mapf.Guide, error) {
	if s == nil {
		return nil, nil
	}
	if len(s.Cells) != storedCellBytes*g.Size() {
		return nil, errors.New("its guide is not of the size of the map")
	}
	for _, guide := range known {
		if guide != nil && s.holds(guide.Costs()) {
			return guide, nil
		}
	}
	return mapf.NewGuide(g, s.costs(g.Size()))
}

// holds reports whether s stores these costs. It compares bits, since a cost that the map ignores may be NaN.
func (s *storedGuide) holds(costs mapf.Costs) bool {
	sameDiscounts := s.Discount == costs.Discount && s.MeetingDiscount == costs.MeetingDiscount
	if !sameDiscounts || len(s.Cells) != storedCellBytes*len(costs.Moves) {
		return false
	}
	for cell := range costs.Moves {
		for index, cost := range costsOf(&costs, cell) {
			if s.bits(cell, index) != math.Float32bits(cost) {
				return false
			}
		}
	}
	return true
}

func (s *storedGuide) costs(cells int) mapf.Costs {
	costs := mapf.Costs{Discount: s.Discount, MeetingDiscount: s.MeetingDiscount}
	for cell := range cells {
		var all cellCosts
		for index := range all {
			all[index] = math.Float32frombits(s.bits(cell, index))
		}
		costs.Moves = append(costs.Moves, [5]float32(all[:5]))
		costs.Meetings = append(costs.Meetings, all[5])
	}
	return costs
}
