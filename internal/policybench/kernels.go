package policybench

import (
	"time"

	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
	"github.com/rlrhpp/rlrhpp/internal/kernel"
	"github.com/rlrhpp/rlrhpp/internal/synthetic"
)

// A Rate is the speed of one matrix kernel.
type Rate struct {
	Name   string
	GFLOPS float64
}

// Rates is the speed of the matrix kernels beside the most that the core can do.
type Rates struct {
	InstructionSet string
	PeakGFLOPS     float64 // of multiply-adds that touch no memory
	Products       []Rate
}

// A product is a matrix product of a shape that the paper-size actor has.
type product struct {
	name     string
	lanes    int // floats in an element of the result
	m, n, k  int
	multiply func(c, a, b kernel.Matrix, m, n, k int, mode kernel.Mode)
	c, a, b  [2]int // strides
}

var products = []product{
	{"projection", 16, 64, 2, 32, kernel.Mul, [2]int{16, 1024}, [2]int{1, 64}, [2]int{16, 512}},
	{"weight gradient", 1, 32, 64, 16, kernel.MulRows, [2]int{64, 1}, [2]int{16, 1}, [2]int{80, 1}},
	{"attention scores", 16, 80, 1, 8, kernel.Mul, [2]int{16, 0}, [2]int{80, 1}, [2]int{16, 0}},
	{"attention values", 16, 8, 1, 80, kernel.Mul, [2]int{16, 0}, [2]int{1, 80}, [2]int{16, 0}},
	{"key gradient", 1, 80, 8, 16, kernel.MulRows, [2]int{80, 1}, [2]int{16, 1}, [2]int{8, 1}},
	{"temporal scores", 16, 40, 1, 8, kernel.MulLanes, [2]int{16, 0}, [2]int{128, 16}, [2]int{16, 0}},
}

// burst returns a short run of the product, which reports its floating-point operations.
func (p product) burst() func() int {
	operand := func(strides [2]int) kernel.Matrix {
		data := kernel.Floats(kernel.Make(512))
		copy(data, synthetic.Floats(seed.New(0).Rand, len(data)))
		return kernel.View(data, strides[0], strides[1])
	}
	c, a, b := operand(p.c), operand(p.a), operand(p.b)
	return func() int {
		const calls = 100
		for range calls {
			p.multiply(c, a, b, p.m, p.n, p.k, kernel.Replace)
		}
		return calls * 2 * p.m * p.n * p.k * p.lanes
	}
}

// KernelRates measures for about the given time. The peak and the products take
// turns in short bursts, and each keeps its best, so other load hardly matters.
func KernelRates(duration time.Duration) Rates {
	rates := Rates{InstructionSet: kernel.Name()}
	var bursts []func() int
	for _, p := range products {
		rates.Products, bursts = append(rates.Products, Rate{Name: p.name}), append(bursts, p.burst())
	}
	for start := time.Now(); ; {
		keepBest(&rates.PeakGFLOPS, func() int { return kernel.Spin(20000) })
		for i, burst := range bursts {
			keepBest(&rates.Products[i].GFLOPS, burst)
		}
		if time.Since(start) >= duration {
			return rates
		}
	}
}

func keepBest(gflops *float64, burst func() int) {
	start := time.Now()
	operations := burst()
	if elapsed := time.Since(start); elapsed > 0 {
		*gflops = max(*gflops, float64(operations)/float64(elapsed.Nanoseconds()))
	}
}
