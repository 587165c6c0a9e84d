package chart

import (
	"math"
	"strconv"
)

// roundTicks returns three to seven multiples of 1, 2 or 5 times a power of ten.
func roundTicks(low, high float64) (ticks []Tick) {
	step := math.Pow(10, math.Floor(math.Log10((high-low)/7)))
	for _, factor := range []float64{2, 2.5, 2} { // from 1 to 2, 5 and 10
		if (high-low)/step >= 7 {
			step *= factor
		}
	}
	for i := range 8 {
		if value := (math.Ceil(low/step) + float64(i)) * step; value <= high {
			ticks = append(ticks, tick(value))
		}
	}
	return ticks
}

// logTicks labels 1, 2 and 5 times each power of ten, or less where there are many.
func logTicks(low, high float64) (ticks []Tick) {
	if high/low < 8 {
		return roundTicks(low, high)
	}
	factors := []float64{1, 2, 5}
	if high/low > 1000 {
		factors = factors[:1]
	}
	for power := math.Pow(10, math.Floor(math.Log10(low))); power <= high; power *= 10 {
		for _, factor := range factors {
			if value := factor * power; value >= low && value <= high {
				ticks = append(ticks, tick(value))
			}
		}
	}
	return ticks
}

func tick(value float64) Tick {
	if value == 0 {
		return Tick{Label: "0"} // never "-0"
	}
	return Tick{Value: value, Label: strconv.FormatFloat(value, 'g', 9, 64)}
}
