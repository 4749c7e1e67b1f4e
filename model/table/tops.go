package table

import (
	"errors"
	"slices"

	"invertty/model"
)

// Tops returns a well's formation tops, by increasing measured depth.
func (t *Table) Tops() ([]model.Top, []string, error) {
	return read(t, (*view).oneWell, (*view).tops)
}

// nameColumn returns the column that names tops or horizons, or -1.
func (v *view) nameColumn() int {
	if v.has(name) {
		return v.roles[name]
	}
	found := -1
	for i, column := range v.sheet.Columns {
		if column.IsText() && (!v.has(well) || i != v.roles[well]) {
			if found >= 0 {
				return -1
			}
			found = i
		}
	}
	return found
}

func (v *view) tops() ([]model.Top, error) {
	names := v.nameColumn()
	if columns := v.unnamed(); len(columns) > 0 && !v.has(md) && names >= 0 {
		v.roles[md] = columns[0]
		v.note(`no known headings: took %s as md; set "columns" if that is wrong`, v.heading(md))
	}
	if names >= 0 && !v.has(md) && (v.has(tvd) || v.has(tvdss)) {
		return nil, errors.New("the tops have only vertical depths: add measured depths, or in a vertical well set columns.md to the depth below KB")
	}
	if names < 0 || !v.has(md) {
		return nil, v.lacks("a name and a measured depth", `{"name": 1, "md": 2}`)
	}
	if err := v.require(md); err != nil {
		return nil, err
	}
	size, err := v.wellUnit()
	if err != nil {
		return nil, err
	}
	v.sortBy(md)
	var tops []model.Top
	for i, depth := range v.depths(md, size) {
		tops = append(tops, model.Top{Name: v.sheet.Cell(v.rows[i], names), MD: depth})
	}
	return slices.Compact(tops), nil
}
