package task

import (
	"math"
	"slices"
)

// hungarian gives each row of a matrix a column of its own, at the least total cost. It takes one row at a time,
// and makes room for it along a shortest augmenting path (Jonker and Volgenant, 1987).
type hungarian struct {
	costs    []int // row after row
	columnOf []int // each row's
	rowOf    []int // each column's, or None
	prices   []int // of the columns: at these, each row's own is its cheapest

	// For each column, in one search.
	distance []int
	via      []int // the row that would move to it
	settled  []bool
}

func (h *hungarian) reset(columns int) {
	*h = hungarian{
		costs:    h.costs[:0],
		rowOf:    slices.Repeat([]int{None}, columns),
		prices:   make([]int, columns),
		distance: make([]int, columns),
		via:      make([]int, columns),
		settled:  make([]bool, columns),
	}
}

// addRow matches one more row. There must be a column left.
func (h *hungarian) addRow(costs []int) {
	h.costs = append(h.costs, costs...)
	h.columnOf = append(h.columnOf, None)
	free := h.search(len(h.columnOf) - 1)
	for column, settled := range h.settled {
		if settled {
			h.prices[column] += h.distance[free] - h.distance[column]
		}
	}
	for column := free; column != None; {
		row := h.via[column]
		h.rowOf[column] = row
		column, h.columnOf[row] = h.columnOf[row], column
	}
}

// search is Dijkstra's, from a new row to the nearest free column, which it returns.
func (h *hungarian) search(row int) int {
	columns := len(h.prices)
	clear(h.settled)
	for column := range h.distance {
		h.distance[column] = math.MaxInt
	}
	offset := 0 // the distance of the row, less what it pays for its own column
	for {
		nearest, least := None, math.MaxInt
		for column, cost := range h.costs[row*columns:][:columns] {
			if h.settled[column] {
				continue
			}
			if distance := offset + cost + h.prices[column]; distance < h.distance[column] {
				h.distance[column], h.via[column] = distance, row
			}
			if h.distance[column] < least {
				nearest, least = column, h.distance[column]
			}
		}
		h.settled[nearest] = true
		row = h.rowOf[nearest]
		if row == None {
			return nearest
		}
		offset = least - h.costs[row*columns+nearest] - h.prices[nearest]
	}
}
