package kernel

import (
	"time"

	"github.com/rlrhpp/rlrhpp/internal/compute/seed"
)

// A Rate is the speed of one matrix product.
type Rate struct {
	Name   string
	GFLOPS float64
}

// A product is a matrix product of a shape that the paper-size actor has.
type product struct {
	name     string
	multiply func(c, a, b Matrix, m, n, k int, mode Mode)
	lanes    int // floats in an element of the result
	m, n, k  int
	c, a, b  strides
}

type strides struct{ row, col int }

var products = []product{
	{
		name: "projection", multiply: Mul, lanes: Lanes, m: 64, n: 2, k: 32,
		c: strides{16, 1024}, a: strides{1, 64}, b: strides{16, 512},
	},
	{
		name: "weight gradient", multiply: MulRows, lanes: 1, m: 32, n: 64, k: 16,
		c: strides{64, 1}, a: strides{16, 1}, b: strides{80, 1},
	},
	{
		name: "attention scores", multiply: Mul, lanes: Lanes, m: 80, n: 1, k: 8,
		c: strides{16, 0}, a: strides{80, 1}, b: strides{16, 0},
	},
	{
		name: "attention values", multiply: Mul, lanes: Lanes, m: 8, n: 1, k: 80,
		c: strides{16, 0}, a: strides{1, 80}, b: strides{16, 0},
	},
	{
		name: "key gradient", multiply: MulRows, lanes: 1, m: 80, n: 8, k: 16,
		c: strides{80, 1}, a: strides{16, 1}, b: strides{8, 1},
	},
	{
		name: "temporal scores", multiply: MulLanes, lanes: Lanes, m: 40, n: 1, k: 8,
		c: strides{16, 0}, a: strides{128, 16}, b: strides{16, 0},
	},
}

// Rates measures the products for about the given time, beside the core's peak:
// its rate of multiply-adds that touch no memory. They all take turns in short
// bursts, and each keeps its best, so other load hardly matters.
func Rates(duration time.Duration) (rates []Rate, peakGFLOPS float64) {
	var bursts []burst
	for _, p := range products {
		rates = append(rates, Rate{Name: p.name})
		bursts = append(bursts, p.burst())
	}
	peak := burst(func() int { return Spin(20000) })
	start := time.Now()
	for {
		peakGFLOPS = max(peakGFLOPS, peak.gflops())
		for i, b := range bursts {
			rates[i].GFLOPS = max(rates[i].GFLOPS, b.gflops())
		}
		if time.Since(start) >= duration {
			return rates, peakGFLOPS
		}
	}
}

// A burst is a short run of a kernel, which returns its floating-point operations.
type burst func() int

// gflops times one run. It returns 0 if the clock is too coarse for that.
func (b burst) gflops() float64 {
	start := time.Now()
	operations := b()
	elapsed := time.Since(start)
	if elapsed <= 0 {
		return 0
	}
	return float64(operations) / float64(elapsed.Nanoseconds())
}

func (p product) burst() burst {
	c, a, b := randomMatrix(p.c), randomMatrix(p.a), randomMatrix(p.b)
	return func() int {
		const calls = 100
		for range calls {
			p.multiply(c, a, b, p.m, p.n, p.k, Replace)
		}
		return calls * 2 * p.m * p.n * p.k * p.lanes
	}
}

// randomMatrix has room for an operand of any of the products.
func randomMatrix(s strides) Matrix {
	rng := seed.New(0)
	data := Floats(Make(512))
	for i := range data {
		data[i] = 2*rng.Float32() - 1
	}
	return View(data, s.row, s.col)
}
