package sweep

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/rlrhpp/rlrhpp/env"
)

// Row sums up the runs of one combination of settings over their seeds.
type Row struct {
	Map      string
	Agents   int
	Name     string
	Guide    string // "none" if it has none
	Window   env.Window
	Orders   int // K, or 0 for a solver that has none
	Seeds    int // those that are done
	Settings map[string]string

	TPA, Tasks, Throughput      Stat
	SolveMS, SolveP95MS         Stat
	MaxSolveMS, PrepareMS       Stat // NaN if a run was stored by a release that did not measure them
	InfeasibleRate, TimeoutRate Stat

	LongestStall Stat // NaN, like the throughputs of Tenths, if a run was stored without it
	Tenths       [10]Tenth
	StuckRuns    int // those that ended with stuck robots

	Gain *Gain // nil if the row is compared with no other

	variant *variant
	records []Record
}

// Stat is a mean with the standard deviation of its sample, which for one value is NaN.
type Stat struct{ Mean, SD float64 }

// Gain compares the TPA of two rows, seed by seed.
type Gain struct {
	Over      *Row
	Pairs     int     // the seeds that both have
	Mean      float64 // of the differences
	Low, High float64 // the 95% interval of that mean by Student's t; NaN for one pair
	Percent   float64 // Mean as a share of the other row's TPA on those seeds; NaN if that is 0
}

// Rows returns a row for each combination of which some run is done.
func (s *Sweep) Rows() []*Row {
	var rows []*Row
	for _, run := range s.done() {
		if len(rows) == 0 || rows[len(rows)-1].variant != run.variant {
			rows = append(rows, run.variant.emptyRow())
		}
		row := rows[len(rows)-1]
		row.records = append(row.records, run.Record)
	}
	against := cmp.Or(s.options.Against, s.variants[0].name)
	basis := s.basis(against)
	for _, row := range rows {
		row.sum()
		if other := row.counterpart(rows, against, basis); other != nil {
			row.Gain = compare(row, other)
		}
	}
	return rows
}

func (v *variant) emptyRow() *Row {
	return &Row{
		Map:      v.warehouse.Name,
		Agents:   v.spec.Agents,
		Name:     v.name,
		Guide:    v.guideName(),
		Window:   v.spec.Window,
		Orders:   v.orders(),
		Settings: v.settings,
		variant:  v,
	}
}

// sum fills in the statistics of the row's records.
func (row *Row) sum() {
	over := func(value func(Record) float64) Stat {
		var values []float64
		for _, record := range row.records {
			values = append(values, value(record))
		}
		return newStat(values)
	}
	row.Seeds = len(row.records)
	row.TPA = over(func(r Record) float64 { return r.TPA })
	row.Tasks = over(func(r Record) float64 { return float64(r.Tasks) })
	row.Throughput = over(func(r Record) float64 { return r.Throughput })
	row.SolveMS = over(func(r Record) float64 { return r.SolveMS })
	row.SolveP95MS = over(func(r Record) float64 { return r.SolveP95MS })
	row.MaxSolveMS = over(func(r Record) float64 { return cmp.Or(r.MaxSolveMS, math.NaN()) })
	row.PrepareMS = over(func(r Record) float64 { return cmp.Or(r.PrepareMS, math.NaN()) })
	row.InfeasibleRate = over(func(r Record) float64 { return r.InfeasibleRate })
	row.TimeoutRate = over(func(r Record) float64 { return r.TimeoutRate })
	row.sumProgress(over)
}

func newStat(values []float64) Stat {
	if len(values) == 1 {
		return Stat{values[0], math.NaN()}
	}
	mean, variance := stat.MeanVariance(values, nil)
	return Stat{mean, math.Sqrt(max(variance, 0))}
}

// counterpart returns the row that this one is compared with: of those that meet
// the same tasks and are in the basis that against picks, the one with the most settings in common,
// and of those the one with the highest K.
// A row that is in the basis too is compared only with a row of exactly that name.
func (row *Row) counterpart(rows []*Row, against string, basis map[*variant]bool) (nearest *Row) {
	if row.Name == against {
		return nil
	}
	least := math.MaxInt
	for _, other := range rows {
		if !row.sameTasks(other) || !basis[other.variant] {
			continue
		}
		if basis[row.variant] && other.Name != against {
			continue
		}
		distance := row.distance(other)
		if distance < least || distance == least && other.Orders > nearest.Orders {
			nearest, least = other, distance
		}
	}
	return nearest
}

func (row *Row) sameTasks(other *Row) bool {
	return other.Map == row.Map && other.Agents == row.Agents && other.variant.spec.Steps == row.variant.spec.Steps
}

// distance counts the settings in which another row differs from this one.
func (row *Row) distance(other *Row) int {
	differences := row.variant.settings.differences(other.variant.settings)
	distance := len(differences)
	if row.Orders == 0 && slices.Contains(differences, "orders") {
		distance-- // this row has no K to match
	}
	if slices.Contains(differences, "guide") && slices.Contains(differences, guideDigest) {
		distance-- // those are one difference
	}
	if slices.Contains(differences, "window") {
		distance += len(defaults) // the window outweighs all the rest
	}
	return distance
}

// compare returns nil if the rows have no seed in common.
func compare(row, other *Row) *Gain {
	theirs := map[uint64]float64{}
	for _, record := range other.records {
		theirs[record.Seed] = record.TPA
	}
	var differences, bases []float64
	for _, record := range row.records {
		if base, ok := theirs[record.Seed]; ok {
			differences = append(differences, record.TPA-base)
			bases = append(bases, base)
		}
	}
	if len(differences) == 0 {
		return nil
	}
	difference := newStat(differences)
	margin := marginOfMean(difference.SD, len(differences))
	percent := math.NaN()
	if base := stat.Mean(bases, nil); base > 0 {
		percent = 100 * difference.Mean / base
	}
	return &Gain{
		Over:    other,
		Pairs:   len(differences),
		Mean:    difference.Mean,
		Low:     difference.Mean - margin,
		High:    difference.Mean + margin,
		Percent: percent,
	}
}

// marginOfMean returns half the width of the 95% interval of a sample's mean, by Student's t.
func marginOfMean(sd float64, size int) float64 {
	if size < 2 {
		return math.NaN()
	}
	n := float64(size)
	return distuv.StudentsT{Sigma: 1, Nu: n - 1}.Quantile(0.975) * sd / math.Sqrt(n)
}
