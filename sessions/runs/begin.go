package runs

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"invertty/sessions"
)

const forceHint = "choose another folder with --out, or add --force to replace it"

// findPlan gives the run its plan: the folder's if that is for the same work,
// or else a new one. It returns a record if the work is already done.
func (r *run) findPlan(ctx context.Context, c *claim) (*Record, error) {
	// A process that died while publishing left only that to do.
	if _, err := r.folder.publish(); err != nil {
		return nil, err
	}
	p, err := readJSON[plan](r.folder.work(planName))
	if err != nil {
		err = fmt.Errorf("%w; %s", err, forceHint)
	} else if p != nil {
		if err = r.checkPlan(ctx, p); err == nil {
			r.plan = p
			remember(r.folder)
			return nil, nil
		}
	}
	if err != nil && (!r.Force || ctx.Err() != nil) {
		return nil, err
	}
	for _, rival := range r.folder.working() {
		if rival != c.part {
			return nil, rival.busy()
		}
	}
	if record, err := r.finished(ctx); record != nil || err != nil {
		return record, err
	}
	return nil, r.makePlan(ctx, c)
}

// asksFor reports whether this run's session is the one that a record was made
// from, as given or as settled.
func (r *run) asksFor(record *Record) bool {
	return r.request == record.Request || r.request == record.Session.SHA256
}

// checkPlan returns the reason that this process cannot work on a plan.
func (r *run) checkPlan(ctx context.Context, p *plan) error {
	made, this := p.Record.Program, thisProgram()
	switch {
	case p.Record.Version != recordVersion || !r.asksFor(&p.Record):
		return fmt.Errorf("%s holds an unfinished run of a different session; %s", r.folder, forceHint)
	case r.Shard.Of > 0 && p.Shards == 0:
		return fmt.Errorf("%s holds an unfinished run that is not split into shards; finish it without shards, %s", r.folder, forceHint)
	case r.Shard.Of > 0 && p.Shards != r.Shard.Of:
		return fmt.Errorf("the run in %s is split into %d shards, not %d; use that number, %s", r.folder, p.Shards, r.Shard.Of, forceHint)
	case made != this:
		return fmt.Errorf("the run in %s was begun by %s, and this is %s, whose last bits could differ; go on with that program and kind of processor, or add --force to start again",
			r.folder, made, this)
	}
	return r.folder.checkInputs(ctx, p.Inputs)
}

// finished returns the record of the folder's finished run if that is this run,
// whole, and an error if it is another. With neither, the run may go ahead.
func (r *run) finished(ctx context.Context) (*Record, error) {
	if r.Force {
		return nil, nil
	}
	record, err := Read(r.Dir)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, nil
	case err != nil:
		return nil, fmt.Errorf("%w; %s", err, forceHint)
	case !r.asksFor(record):
		return nil, fmt.Errorf("%s holds a finished run of a different session; %s", r.folder, forceHint)
	}
	r.meter.begin(checking, 0, 0)
	checks, err := CheckFiles(ctx, string(r.folder), record)
	if err != nil {
		return nil, err
	}
	for _, c := range checks {
		if !c.OK && (c.Kind == inputKind || exists(r.folder.locate(c.Path))) {
			return nil, fmt.Errorf("%s holds a finished run, and since then its %s %s %s; %s", r.folder, c.Kind, r.folder.locate(c.Path), c.Finding, forceHint)
		}
	}
	if slices.ContainsFunc(checks, func(c Check) bool { return !c.OK }) {
		r.meter.begin(preparing, 0, 0)
		return nil, nil // a missing output is made again
	}
	by := ""
	if record.Program != thisProgram() {
		by = ", made by " + record.Program.String()
	}
	r.noticef("%s already holds this run%s; --force does it again", r.folder, by)
	return record, nil
}

// makePlan prepares the session as it was given, and saves what was settled.
func (r *run) makePlan(ctx context.Context, c *claim) (err error) {
	r.hashInputs(ctx)
	if r.job, err = newJob(ctx, r.given, thisProgram().Version, r.meter); err != nil {
		return err
	}
	settled, err := r.folder.encode(r.job.settled)
	if err != nil {
		return err
	}
	p := &plan{Shards: r.Shard.Of, Blocks: r.job.Blocks(), Inputs: slices.Clone(r.inputs), Headers: r.job.headers()}
	if p.Record, err = r.job.draft(ctx); err != nil {
		return err
	}
	p.Record.Request, p.Record.Session = r.request, File{sessionName, int64(len(settled)), hashOf(settled)}
	earlier, err := Read(r.Dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		earlier = new(Record) // a damaged one, which --force replaces
	}
	if err := r.folder.checkNames(r.given, p.Record.Outputs, earlier, r.Force); err != nil {
		return err
	}
	need := p.outputBytes()
	if p.Shards > 0 {
		need += need / int64(p.Shards) // the merge holds one shard twice
		// Other machines tell by these that they read the same files.
		r.meter.begin(checking, 0, 0)
		if err := r.folder.fillHashes(p.Inputs, r.hashes); err != nil {
			return err
		}
	}
	p.ID = hashOf(fmt.Append(nil, p.Record.Session, p.Record.Program, p.Inputs, p.Shards))[:16]
	if err := c.clearWork(c.ownFiles()...); err != nil {
		return err
	}
	if err := checkSpace(r.Dir, need); err != nil {
		return err
	}
	return r.savePlan(p, settled)
}

// ownFiles returns the names in the work folder that this process is using.
func (c *claim) ownFiles() []string {
	progress := filepath.Base(c.file(progressExt))
	return []string{filepath.Base(c.file(lockExt)), progress, progress + partialExt, requestName}
}

// savePlan writes the settled session, once to be published and once with paths
// from the work folder for whoever goes on. The plan comes last, and makes them count.
func (r *run) savePlan(p *plan, settled []byte) error {
	forWork, err := r.job.settled.In(r.folder.work()).Encode()
	if err == nil {
		err = writeFile(r.folder.work(sessionName+partialExt), settled)
	}
	if err == nil {
		err = writeFile(r.folder.work(sessionName), forWork)
	}
	if err == nil {
		err = writeJSON(r.folder.work(planName), p)
	}
	if err == nil {
		r.plan = p
		remember(r.folder)
	}
	return err
}

// prepare readies the job from the plan's settled session, unless this process
// has just made that.
func (r *run) prepare(ctx context.Context) error {
	if r.job != nil {
		return nil
	}
	path := r.folder.work(sessionName)
	s, err := sessions.Load(path)
	if err != nil {
		return setback{err}
	}
	if digest, _ := r.folder.digest(s); digest != r.plan.Record.Session.SHA256 {
		return setback{fmt.Errorf("%s has been edited since the run began; put it back, or add --force to start again", path)}
	}
	if r.job, err = newJob(ctx, s, r.plan.Record.Program.Version, r.meter); err != nil {
		return setback{err}
	}
	if r.job.Blocks() != r.plan.Blocks || !slices.EqualFunc(r.job.headers(), r.plan.Headers, slices.Equal) {
		return setback{fmt.Errorf("%s no longer gives the work that was planned; add --force to start again", path)}
	}
	return nil
}

// currentSession returns the path of the session that an unfinished run goes on from.
func (f folder) currentSession() (string, error) {
	path := f.work(requestName)
	if exists(f.work(planName)) || exists(f.work(recordName)) {
		path = f.work(sessionName)
	}
	if _, err := os.Stat(path); err != nil {
		return "", fmt.Errorf("%s holds no unfinished run", f)
	}
	return path, nil
}
