package kernel

import (
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"unsafe"
)

// An arena hands out random operands, with guard values between them.
type arena struct {
	*rand.Rand
	memory []float32
	used   int
}

const guardLength = 19 // odd, so that operands are not aligned

func newArena(seed uint64) *arena {
	a := &arena{Rand: rand.New(rand.NewPCG(seed, 0)), memory: make([]float32, 1<<15)}
	for i := range a.memory {
		a.memory[i] = float32(a.IntN(1<<16)-1<<15) / (1 << 14)
	}
	return a
}

func (a *arena) size(limit int) int { return 1 + a.IntN(limit) }

func (a *arena) floats(n int) []float32 {
	a.used += guardLength + n
	return a.memory[a.used-n : a.used : a.used]
}

func (a *arena) vecs(n int) []Vec { return Vecs(a.floats(n * Lanes)) }
func (a *arena) vec() *Vec        { return &a.vecs(1)[0] }
func (a *arena) stats() *Stats    { return (*Stats)(unsafe.Pointer(&a.vecs(2)[0])) }
func (a *arena) mode() Mode       { return Mode(a.IntN(2)) }

// matrix returns a view with gaps, transposed or not.
func (a *arena) matrix(rows, cols, width int) Matrix {
	step := width + a.IntN(2)
	row, col := cols*step+a.IntN(3), step
	if a.IntN(2) == 0 {
		row, col = step, rows*step+a.IntN(3)
	}
	return View(a.floats((rows-1)*row+(cols-1)*col+width), row, col)
}

func (a *arena) rows(rows, cols int) Matrix {
	return View(a.floats((rows-1)*(cols+3)+cols), cols+3, 1)
}

// table returns ten rows, some of which several lanes share.
func (a *arena) table(width int) ([]float32, *Starts) {
	starts := new(Starts)
	for lane := range starts {
		starts[lane] = uint32(a.IntN(10) * width)
	}
	return a.floats(10 * width), starts
}

// calls runs each kernel on operands of about size n.
var calls = map[string]func(a *arena, n int){
	"Mul": func(a *arena, m int) {
		n, k := a.size(5), a.size(12)
		Mul(a.matrix(m, n, Lanes), a.matrix(m, k, 1), a.matrix(k, n, Lanes), m, n, k, a.mode())
	},
	"MulLanes": func(a *arena, m int) {
		n, k := a.size(5), a.size(12)
		MulLanes(a.matrix(m, n, Lanes), a.matrix(m, k, Lanes), a.matrix(k, n, Lanes), m, n, k, a.mode())
	},
	"MulRows": func(a *arena, m int) {
		n, k := 4*a.size(15), a.size(12)
		MulRows(a.rows(m, n), a.matrix(m, k, 1), a.rows(k, n), m, n, k, a.mode())
	},
	"Add":          func(a *arena, n int) { Add(a.vecs(n), a.vecs(n), a.vecs(n)) },
	"AddFloats":    func(a *arena, n int) { AddFloats(a.floats(3*n), a.floats(3*n)) },
	"AddSplat":     func(a *arena, n int) { AddSplat(a.vecs(n), a.vecs(n), a.floats(n)) },
	"SumLanes":     func(a *arena, n int) { SumLanes(a.floats(n), a.vecs(n)) },
	"KeepPositive": func(a *arena, n int) { KeepPositive(a.vecs(n), a.vecs(n)) },
	"Tanh":         func(a *arena, n int) { Tanh(a.vecs(n), float32(n*n)/8, 10) },
	"TanhGrad":     func(a *arena, n int) { TanhGrad(a.vecs(n), a.vecs(n), 0.25, 10) },
	"Softmax":      func(a *arena, n int) { Softmax(a.vecs(n), a.vecs(n), a.stats(), float32(a.size(60))) },
	"SoftmaxAll":   func(a *arena, n int) { SoftmaxAll(a.vecs(n), a.vecs(n), a.stats(), float32(a.size(60))) },
	"SoftmaxGrad":  func(a *arena, n int) { SoftmaxGrad(a.vecs(n), a.vecs(n), a.vec(), a.vec()) },
	"Norm": func(a *arena, n int) {
		n += 3
		Norm(a.vecs(n), a.vecs(n), a.vecs(n), a.floats(n), a.floats(n), a.vec())
	},
	"NormGrad": func(a *arena, n int) { NormGrad(a.vecs(n), a.vecs(n), a.vecs(n), a.vecs(n), a.floats(n), a.vec()) },
	"Gather": func(a *arena, n int) {
		rows, starts := a.table(n)
		Gather(a.vecs(n), rows, starts)
	},
	"Scatter": func(a *arena, n int) {
		rows, starts := a.table(n)
		Scatter(rows, a.vecs(n), starts, a.mode())
	},
}

func with(s *set, body func()) {
	defer func(old *set) { active = old }(active)
	active = s
	body()
}

// after returns the whole arena, guards included, after a call.
func after(s *set, name string, n int) []float32 {
	a := newArena(uint64(n))
	with(s, func() { calls[name](a, n) })
	return a.memory[:a.used+4*Lanes]
}

func near(got, want float32, tolerance float64) bool {
	return math.Abs(float64(got-want)) <= tolerance*(1+math.Abs(float64(want)))
}

func TestEveryKernelAgreesWithItsTwin(t *testing.T) {
	for name := range calls {
		for n := 1; n <= 30; n++ {
			want := after(&portable, name, n)
			for _, s := range supported() {
				for i, got := range after(s, name, n) {
					if !near(got, want[i], 1e-5) {
						t.Fatalf("%s in %s, size %d: float %d is %g, want %g", name, s.name, n, i, got, want[i])
					}
				}
			}
		}
	}
}

// The checksum ties NEON to AVX2 and AVX-512, which never run in one process.
func TestInstructionSetsGiveTheSameBits(t *testing.T) {
	const want = 0x390dd89f
	for _, s := range supported() {
		if s == &portable {
			continue
		}
		sum := crc32.NewIEEE()
		for _, name := range slices.Sorted(maps.Keys(calls)) {
			for n := 1; n <= 20; n++ {
				if err := binary.Write(sum, binary.LittleEndian, after(s, name, n)); err != nil {
					t.Fatal(err)
				}
			}
		}
		if got := sum.Sum32(); got != want {
			t.Errorf("%s: checksum %#x, want %#x", s.name, got, want)
		}
	}
}

func TestMulRowsIsTheMatrixProduct(t *testing.T) {
	for n := 1; n <= 50; n++ {
		r := newArena(uint64(n))
		m, k := r.size(20), r.size(20)
		c, a, b := r.rows(m, n), r.matrix(m, k, 1), r.rows(k, n)
		MulRows(c, a, b, m, n, k, Replace)
		for i := range m {
			for j := range n {
				var want float32
				for p := range k {
					want += a.From(i, p).data[0] * b.From(p, j).data[0]
				}
				if got := c.From(i, j).data[0]; !near(got, want, 1e-5) {
					t.Fatalf("%d×%d×%d: element (%d, %d) is %g, want %g", m, n, k, i, j, got, want)
				}
			}
		}
	}
}

func TestSoftmaxOfExtremes(t *testing.T) {
	nan := float32(math.NaN())
	for _, s := range supported() {
		x := []Vec{{200, -1e30, 3e38, nan}, {1, 0, -3e38, 0}, {2, 0, 0, 0}}
		with(s, func() { Softmax(x, x, new(Stats), 1) })
		got := fmt.Sprint(x[0][:4], x[1][:4], x[2][:4])
		if want := "[1 0 1 NaN] [0 0.5 0 NaN] [0 0.5 0 NaN]"; got != want {
			t.Errorf("%s: got %s, want %s", s.name, got, want)
		}
	}
}

func TestExpIsAccurate(t *testing.T) {
	for x := float32(0); x > -20; x -= 0.003 {
		p := []Vec{{0}, {x}}
		Softmax(p, p, new(Stats), 1)
		if ratio := float64(p[1][0]/p[0][0]) / math.Exp(float64(x)); math.Abs(ratio-1) > 2e-6 {
			t.Fatalf("exp(%g) is off by a factor of %g", x, ratio)
		}
	}
}

func TestShortOperandsPanic(t *testing.T) {
	two, three := Make(2), Make(3)
	for name, call := range map[string]func(){
		"Add": func() { Add(three, three, two) },
		"Mul": func() {
			Mul(VecMatrix(two, 1, 0), VecMatrix(three, 1, 0), VecMatrix(three, 1, 0), 3, 1, 1, Replace)
		},
		"Gather":  func() { Gather(Make(4), make([]float32, 8), &Starts{5: 5}) },
		"Scatter": func() { Scatter(make([]float32, 8), Make(4), &Starts{15: 5}, Replace) },
	} {
		t.Run(name, func(t *testing.T) {
			defer func() {
				if recover() == nil {
					t.Error("no panic")
				}
			}()
			call()
		})
	}
}

func TestMakeAligns(t *testing.T) {
	for n := 1; n < 40; n++ {
		if v := Make(n); len(v) != n || uintptr(unsafe.Pointer(&v[0]))%64 != 0 {
			t.Errorf("Make(%d) has %d Vecs at %p", n, len(v), &v[0])
		}
	}
}
