package bench

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"
)

// WriteTable writes the report for a person to read.
func (r *Report) WriteTable(w io.Writer) error {
	var out bytes.Buffer
	header := append([]string{fmt.Sprintf("%s, %d threads", r.System, r.Threads)}, r.Notes...)
	for _, result := range r.Results {
		line := result.Backend + ": " + result.Device
		if slices.Contains(allBackends, result.Backend) && result.Problem == "" && result.Device != "" &&
			!slices.ContainsFunc(header, func(old string) bool { return strings.HasPrefix(old, result.Backend+": ") }) {
			header = append(header, line)
		}
	}
	out.WriteString(strings.Join(header, "\n") + "\n\n")

	rows := []string{"workload\tback end\truns\tmedian s\tspread\tplan\topen\tpoints\ttone\tfile\tGL timer\tMpoints/s\tpeak MiB"}
	for _, result := range r.Results {
		rows = append(rows, result.row())
	}
	writeColumns(&out, rows)
	r.writeComparisons(&out)
	if len(r.Targets) > 0 {
		rows = []string{"target\tback end\tmeasured\tgoal\t"}
		for _, t := range r.Targets {
			rows = append(rows, t.row())
		}
		out.WriteByte('\n')
		writeColumns(&out, rows)
	}
	_, err := out.WriteTo(w)
	return err
}

func (t Target) row() string {
	relation := "≤"
	if t.AtLeast {
		relation = "≥"
	}
	verdict := "MISSED"
	if t.Met {
		verdict = "met"
	}
	return fmt.Sprintf("%s\t%s\t%.4g\t%s %g\t%s", t.Name, t.Backend, t.Measured, relation, t.Goal, verdict)
}

func (r Result) row() string {
	if r.Problem != "" {
		return fmt.Sprintf("%s\t%s\tdoes not count: %s", r.Workload, r.Backend, r.Problem)
	}
	cells := []string{r.Workload, r.Backend, fmt.Sprint(len(r.Seconds)), cell("%.4f", r.Median), cell("±%.0f%%", 100*r.Spread)}
	for _, phase := range []float64{r.Phases.Plan, r.Phases.Open, r.Phases.Points, r.Phases.Tone, r.Phases.File, r.Phases.GPU} {
		cells = append(cells, cell("%.3f", phase))
	}
	return strings.Join(append(cells, cell("%.1f", rate(r)/1e6), cell("%.0f", mebibytes(r))), "\t")
}

// cell shows a figure, or a dash if there is none.
func cell(format string, v float64) string {
	if v == 0 {
		return "-"
	}
	return fmt.Sprintf(format, v)
}

// writeComparisons sets each result beside the other build's.
func (r *Report) writeComparisons(out *bytes.Buffer) {
	var rows []string
	for _, result := range r.Results {
		if result.Against != nil {
			rows = append(rows, result.comparisonRow())
		}
	}
	if len(rows) == 0 {
		return
	}
	fmt.Fprintf(out, "\nagainst %s\n", cmp.Or(r.Against, "--sampling random"))
	const header = "workload\tback end\tmedian s\tother's\truns\tspread\tspeed-up\tpeak MiB\tother's\t"
	writeColumns(out, append([]string{header}, rows...))
}

func (r Result) comparisonRow() string {
	other := r.Against
	cells := []string{r.Workload, r.Backend, cell("%.4f", r.Median)}
	if other.Problem != "" {
		return strings.Join(append(cells, "none: "+strings.Join(strings.Fields(other.Problem), " ")), "\t")
	}
	remark := ""
	switch {
	case other.L1Error > 0:
		remark = fmt.Sprintf("error %.3g at %d points; other's %.3g at %d", r.L1Error, r.Points, other.L1Error, other.Points)
	case r.Frames != nil && other.Frames != nil:
		remark = fmt.Sprintf("%d of %d frames newly drawn; other's %d", r.Frames.Pictures, r.Frames.Count, other.Frames.Pictures)
	}
	return strings.Join(append(cells,
		cell("%.4f", other.Median), fmt.Sprint(len(other.Seconds)), cell("±%.0f%%", 100*other.Spread), cell("%.2fx", other.Speedup),
		cell("%.0f", mebibytes(r)), cell("%.0f", float64(other.PeakBytes)/(1<<20)), remark), "\t")
}

// writeColumns cannot fail, since a bytes.Buffer takes all that it is given.
func writeColumns(out *bytes.Buffer, rows []string) {
	columns := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	_, _ = io.WriteString(columns, strings.Join(rows, "\n")+"\n")
	_ = columns.Flush()
}

// WriteBenchstat writes each timed run in Go's benchmark format.
func (r *Report) WriteBenchstat(w io.Writer) error {
	var out bytes.Buffer
	fmt.Fprintf(&out, "pkg: github.com/frondlab/frond/bench\ncpu: %s\n", r.System)
	for _, result := range r.Results {
		for _, s := range result.Seconds {
			fmt.Fprintf(&out, "BenchmarkFrond/workload=%s/backend=%s-%d 1 %.0f ns/op %.0f points/s",
				strings.ReplaceAll(result.Workload, "/", "-"), result.Backend, r.Threads, s*1e9, float64(result.Points)/s)
			if result.PeakBytes > 0 {
				fmt.Fprintf(&out, " %d peak-bytes", result.PeakBytes)
			}
			out.WriteByte('\n')
		}
	}
	_, err := out.WriteTo(w)
	return err
}
