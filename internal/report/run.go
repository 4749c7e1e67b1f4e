package report

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"

	"invertty/internal/version"
	"invertty/sessions"
	"invertty/sessions/prepare"
	"invertty/sessions/runs"
)

// A run is a finished run whose page is being made.
type run struct {
	*page
	dir     string
	record  *runs.Record
	checks  []runs.Check
	session *sessions.Session // nil if it has changed

	// The run prepared again, for the curves that its record does not hold. Both
	// are nil if that cannot be done from the same inputs.
	job *prepare.Job
	qc  *prepare.QC
}

// WriteHTML writes the page of the finished run in a folder. Figures of merit
// come from its record and sections from its volumes; ties, wavelets and the
// curves at wells come from its inputs. What has moved or changed since the run
// is left out, and the gaps that this leaves are returned and stated on the page.
// Progress may be nil.
func WriteHTML(ctx context.Context, w io.Writer, dir string, progress func(step string, done, total int)) (gaps []string, err error) {
	if progress == nil {
		progress = func(string, int, int) {}
	}
	r := run{page: newPage(), dir: dir}
	if r.record, err = runs.Read(dir); err != nil {
		return nil, err
	}
	progress("checking hashes", 0, 0)
	if r.checks, err = runs.CheckFiles(ctx, dir, r.record); err != nil {
		return nil, err
	}
	r.reopen(ctx, progress)
	progress("drawing", 0, 0)
	r.summarise()
	r.addVolumes(ctx)
	r.addWells()
	r.addTies()
	r.addWavelets()
	r.addWeights()
	r.addRocks()
	r.addWorkedOut()
	r.addProvenance()
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return r.Gaps, r.write(w)
}

// holds reports whether a file of the record still matches its hash.
func (r *run) holds(file runs.File) bool {
	return slices.ContainsFunc(r.checks, func(c runs.Check) bool { return c.Path == file.Path && c.OK })
}

// reopen prepares the run's session again, if it and its inputs are what they were.
func (r *run) reopen(ctx context.Context, progress func(step string, done, total int)) {
	const lost = "Ties, wavelets, weights, crossplots and the curves at wells are left out"
	for _, c := range r.checks {
		if !c.OK {
			r.gapf("The %s %s %s.", c.Kind, c.Path, c.Finding)
		}
	}
	var err error
	if r.holds(r.record.Session) {
		r.session, err = sessions.Load(runs.SessionPath(r.dir))
	}
	if err == nil && (r.session == nil || slices.ContainsFunc(r.record.Inputs, func(f runs.File) bool { return !r.holds(f) })) {
		r.gapf("%s, since they need the session and every input as they were. The figures are those that the run recorded.", lost)
		return
	}
	if err == nil {
		project := prepare.New(r.session, nil)
		project.Progress = progress
		if r.qc, err = project.QC(ctx, len(r.record.QC.Blind) > 0); err == nil {
			r.job, err = project.Job(ctx)
		}
	}
	switch {
	case err != nil:
		r.job, r.qc = nil, nil
		r.gapf("%s, since the session cannot be prepared again: %v.", lost, err)
	case !agree(r.qc.Wells, r.record.QC.Wells) || !agree(r.qc.Blind, r.record.QC.Blind):
		r.gapf("This build of invertty gives other figures at the wells than the run recorded. The tables and the sections are the run's; the curves at wells are this build's.")
	}
}

// agree reports whether two sets of checks have the same figures, as far as a page shows them.
func agree(a, b []prepare.WellCheck) bool {
	return slices.EqualFunc(a, b, func(a, b prepare.WellCheck) bool {
		return slices.EqualFunc(a.Properties, b.Properties, func(a, b prepare.PropertyCheck) bool {
			return math.Abs(a.BandCorrelation-b.BandCorrelation) < 0.005 && math.Abs(*cmp.Or(a.Error, new(0.0))-*cmp.Or(b.Error, new(0.0))) < 0.0005
		})
	})
}

func (r *run) addWorkedOut() {
	var blocks []block
	if notes := r.record.Notes; len(notes) > 0 {
		blocks = append(blocks, block{Text: "What the session left open was settled from the data, as follows.", List: notes})
	}
	if r.session != nil {
		parameters := table{Title: "Parameters of " + r.record.Method, Columns: []string{"parameter", "value", "source", "meaning"}}
		method, _ := r.session.ChosenMethod() // the session has been validated
		for _, f := range sessions.Parameters(method) {
			key, source := "method."+f.Name, "set"
			if r.session.IsWorkedOut(key) {
				source = "worked out or default"
			}
			if value, ok := r.session.Get(key); ok && !f.Advanced {
				parameters.Rows = append(parameters.Rows, []string{f.Name, strings.TrimSpace(value + " " + f.Unit), source, f.Help})
			}
		}
		if parameters.Rows != nil {
			blocks = append(blocks, block{Tables: []table{parameters}})
		}
	}
	r.add("What was worked out", blocks...)
}

func (r *run) addProvenance() {
	about := fmt.Sprintf("The run was made by %s, and this page by invertty %s. Each file was compared with its hash when the page was made; "+
		"“invertty verify” also inverts again and compares every byte. Paths start from the run's folder.", r.record.Program, version.String())
	files := table{Columns: []string{"role", "file", "size", "SHA-256", "now"}}
	for i, file := range slices.Concat(r.record.Inputs, []runs.File{r.record.Session}, r.record.Outputs) {
		size := strings.ReplaceAll(humanize.Bytes(uint64(file.Bytes)), " ", "\u00a0")
		files.Rows = append(files.Rows, []string{r.checks[i].Kind, file.Path, size, file.SHA256, r.checks[i].Finding})
	}
	r.add("Provenance", block{Text: about, Tables: []table{files}})
	if r.holds(r.record.Session) {
		content, _ := os.ReadFile(runs.SessionPath(r.dir)) // it has just been hashed
		r.Session = string(content)
	}
}
