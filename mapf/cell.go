package mapf

// Cell is a place on a grid: row × columns + column, with row 0 at the top.
type Cell = int32

// NoCell stands for the absence of a cell.
const NoCell Cell = -1

// Role is what a cell is used for. Its value is its letter in maps and traces.
type Role byte

// The roles. Robots may cross every cell that is not Blocked.
const (
	Blocked  Role = '@'
	Travel   Role = '.'
	Home     Role = 'r'
	Endpoint Role = 'e' // beside a shelf or a chute
	Aisle    Role = 'a'
	Inbound  Role = 'i' // also a sorting station
	Outbound Role = 'o'
)

const roleLetters = "@.reaio"

// Direction is one of the four moves.
type Direction uint8

// The directions, clockwise. Up lowers the row.
const (
	Up Direction = iota
	Right
	Down
	Left
)

// Opposite returns the direction that undoes d.
func (d Direction) Opposite() Direction { return d ^ 2 } // two quarter turns

// Exits is a set of directions: the sum of 1 up, 2 right, 4 down and 8 left.
type Exits uint8

// Has reports whether d is in the set.
func (e Exits) Has(d Direction) bool { return e>>d&1 != 0 }
