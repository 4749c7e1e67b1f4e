package prepare

import (
	"cmp"

	"invertty/model/table"
	"invertty/sessions"
)

// readTable opens one of the session's tables. known holds what the caller can
// add, such as the well's name; the session's own settings come first.
func (p *Project) readTable(t sessions.Table, known table.Options) (*table.Table, error) {
	options := t.Options()
	options.Well, options.Horizon = cmp.Or(t.Well, known.Well), known.Horizon
	options.KB, options.Logs = known.KB, known.Logs
	return table.Read(p.session.Resolve(t.Path), options)
}
