package sweep

import "math"

// Tenth is a tenth of the steps of a row's runs.
type Tenth struct {
	Middle     float64 // the time
	Throughput Stat
}

// HasProgress reports whether the record's env.Progress was measured, which the first release did not do.
func (r Record) HasProgress() bool { return r.LongestTask > 0 }

// sumProgress fills in the row's statistics of env.Progress, given the statistics of any value over its records.
func (row *Row) sumProgress(over func(func(Record) float64) Stat) {
	measured := func(value func(Record) float64) Stat {
		return over(func(r Record) float64 {
			if !r.HasProgress() {
				return math.NaN()
			}
			return value(r)
		})
	}
	row.LongestStall = measured(func(r Record) float64 { return float64(r.LongestStall) })
	for _, record := range row.records {
		if record.Stuck > 0 {
			row.StuckRuns++
		}
	}
	start := func(tenth int) int { return (tenth*row.variant.spec.Steps + 9) / 10 }
	for k := range row.Tenths {
		steps := float64(start(k+1) - start(k)) // none in a very short run, which gives NaN
		row.Tenths[k] = Tenth{
			Middle:     float64(start(k)) + steps/2,
			Throughput: measured(func(r Record) float64 { return float64(r.TasksByTenth[k]) / steps }),
		}
	}
}
