package report

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/rlrhpp/rlrhpp/eval/sweep"
	"github.com/rlrhpp/rlrhpp/internal/output/atomicfile"
	"github.com/rlrhpp/rlrhpp/internal/output/chart"
)

const legend = "Each figure is a mean ± standard deviation over the seeds. TPA is tasks per robot. " +
	"The gain is the mean difference in TPA on the same seeds, with its 95% confidence interval."

// report is a sweep as it stands. The page's template reads the exported fields.
type report struct {
	Title    string
	Status   string
	Notes    []string
	Failures []string

	rows    []*sweep.Row
	records []sweep.Record
	plots   []plots
}

// Write replaces results.csv, summary.csv, summary.md, report.html and the plot-*.svg files in a folder.
func Write(dir string, s *sweep.Sweep) error {
	r := &report{Title: cmp.Or(s.Title(), "Evaluation"), Notes: s.Notes, rows: s.Rows(), records: s.Records()}
	done := 0
	for _, run := range s.Runs() {
		if run.Done {
			done++
		}
		if run.Err != nil {
			r.Failures = append(r.Failures, printable(fmt.Sprintf("%s failed: %v", run, run.Err)))
		}
	}
	r.Status = fmt.Sprintf("Runs done: %d of %d.", done, len(s.Runs()))
	if outside := len(r.records) - done; outside > 0 {
		r.Status += fmt.Sprintf(" Runs of other programs: %d.", outside)
	}
	for _, a := range axes {
		r.plots = append(r.plots, a.plots(r.rows))
	}
	r.plots = append(r.plots, timeline(r.rows))
	return errors.Join(
		atomicfile.Write(filepath.Join(dir, "results.csv"), r.runsCSV),
		atomicfile.Write(filepath.Join(dir, "summary.csv"), r.summaryCSV),
		atomicfile.Write(filepath.Join(dir, "summary.md"), r.markdown),
		atomicfile.Write(filepath.Join(dir, "report.html"), r.page),
		r.writePlots(dir),
	)
}

// writePlots gives each axis a file of its charts. One that has none loses the file of an earlier sweep.
func (r *report) writePlots(dir string) (err error) {
	for _, p := range r.plots {
		err = errors.Join(err, p.write(filepath.Join(dir, p.file)))
	}
	return err
}

func (p plots) write(path string) error {
	if len(p.charts) > 0 {
		return atomicfile.Write(path, func(w io.Writer) error { return chart.Sheet(w, p.charts) })
	}
	err := os.Remove(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	return err
}
