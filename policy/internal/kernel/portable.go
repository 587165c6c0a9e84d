package kernel

import (
	"math"
	"runtime"
)

// portable is the plain Go twin of every kernel.
var portable = set{
	name:  "portable",
	mul16: plainTile(16, 0), mul8: plainTile(8, 0), mul4: plainTile(4, 0), mulLanes: plainTile(Lanes, 1),
	add: add, addSplat: addSplat, sumLanes: sumLanes, keepPositive: keepPositive,
	tanh: tanh, tanhGrad: tanhGrad,
	softmax: softmax, softmaxAll: softmaxAll, softmaxGrad: softmaxGrad,
	norm: norm, normGrad: normGrad, gather: gather, scatter: scatter,
	spin: spin, spinLanes: 8,
}

var mul1 = plainTile(1, 0)

// plainTile multiplies elements of width floats. The lanes of a are aStep apart.
func plainTile(width, aStep int) []tile {
	run := func(c, a, b []float32, m, k, cRow, _, aRow, aCol, bRow, _, keep int) {
		for i := range m {
			sum := c[i*cRow:][:width]
			if keep == 0 {
				clear(sum)
			}
			for p := range k {
				left := a[i*aRow+p*aCol:]
				for lane, right := range b[p*bRow:][:width] {
					sum[lane] += left[lane*aStep] * right
				}
			}
		}
	}
	return []tile{{rows: 1, cols: 1, run: run}}
}

func add(dst, a, b []Vec) {
	for i := range dst {
		for lane := range Lanes {
			dst[i][lane] = a[i][lane] + b[i][lane]
		}
	}
}

func addSplat(dst, a []Vec, b []float32) {
	for i := range dst {
		for lane := range Lanes {
			dst[i][lane] = a[i][lane] + b[i]
		}
	}
}

func sumLanes(dst []float32, x []Vec) {
	for i := range x {
		for _, v := range x[i] {
			dst[i] += v
		}
	}
}

func keepPositive(x, sign []Vec) {
	for i := range x {
		for lane, s := range sign[i] {
			if s <= 0 {
				x[i][lane] = 0
			}
		}
	}
}

func tanh(x []Vec, inner, outer float32) {
	for i := range x {
		for lane, v := range x[i] {
			x[i][lane] = outer * float32(math.Tanh(float64(inner*v)))
		}
	}
}

func tanhGrad(d, y []Vec, peak, curve float32) {
	for i := range d {
		for lane, v := range y[i] {
			d[i][lane] *= v*v*curve + peak
		}
	}
}

func softmax(p, x []Vec, stats *Stats, scale float32) {
	for lane := range Lanes {
		stats.Max[lane], stats.Sum[lane] = softmaxStrided(Floats(p)[lane:], Floats(x)[lane:], Lanes, scale)
	}
}

func softmaxAll(p, x []Vec, stats *Stats, scale float32) {
	top, sum := softmaxStrided(Floats(p), Floats(x), 1, scale)
	for lane := range Lanes {
		stats.Max[lane], stats.Sum[lane] = top, sum
	}
}

func softmaxStrided(p, x []float32, stride int, scale float32) (top, sum float32) {
	top = x[0]
	for i := 0; i < len(x); i += stride {
		top = max(top, x[i])
	}
	for i := 0; i < len(x); i += stride {
		p[i] = float32(math.Exp(float64(scale * (x[i] - top))))
		sum += p[i]
	}
	for i := 0; i < len(x); i += stride {
		p[i] /= sum
	}
	return top, sum
}

func softmaxGrad(d, p []Vec, scale, shift *Vec) {
	for lane := range Lanes {
		var mean float32
		for i := range d {
			mean += d[i][lane] * p[i][lane]
		}
		for i := range d {
			d[i][lane] = p[i][lane] * (scale[lane]*(d[i][lane]-mean) + shift[lane])
		}
	}
}

func norm(y, unit, x []Vec, gain, bias []float32, scale *Vec, share, epsilon float32) {
	for lane := range Lanes {
		var mean, squares float32
		for i := range x {
			mean += x[i][lane] * share
		}
		for i := range x {
			squares += (x[i][lane] - mean) * (x[i][lane] - mean)
		}
		scale[lane] = float32(1 / math.Sqrt(float64(squares*share+epsilon)))
		for i := range x {
			unit[i][lane] = (x[i][lane] - mean) * scale[lane]
			y[i][lane] = unit[i][lane]*gain[i] + bias[i]
		}
	}
}

func normGrad(dx, dGain, dy, unit []Vec, gain []float32, scale *Vec, share float32) {
	for lane := range Lanes {
		var mean, along float32
		for i := range dy {
			dGain[i][lane] += dy[i][lane] * unit[i][lane]
			mean += dy[i][lane] * gain[i] * share
			along += dy[i][lane] * gain[i] * unit[i][lane] * share
		}
		for i := range dy {
			dx[i][lane] = (dy[i][lane]*gain[i] - mean - unit[i][lane]*along) * scale[lane]
		}
	}
}

func gather(x []Vec, rows []float32, starts *Starts) {
	for lane, start := range starts {
		for i, v := range rows[start:][:len(x)] {
			x[i][lane] = v
		}
	}
}

func scatter(x []Vec, rows []float32, starts *Starts, keep int) {
	for lane, start := range starts {
		row := rows[start:][:len(x)]
		if keep == 0 {
			clear(row)
		}
		for i := range row {
			row[i] += x[i][lane]
		}
	}
}

func spin(rounds int) {
	var a, b, c, d, e, f, g, h float32 = 1, 2, 3, 4, 5, 6, 7, 8
	for range rounds {
		a, b, c, d = a*0.5+1, b*0.5+1, c*0.5+1, d*0.5+1
		e, f, g, h = e*0.5+1, f*0.5+1, g*0.5+1, h*0.5+1
	}
	runtime.KeepAlive(a + b + c + d + e + f + g + h)
}
