package sessions

import (
	"encoding/json"
	"strconv"
)

// This file holds the values that have two spellings in JSON.

// An Interval is [from, to]. In JSON one number stands for both ends.
type Interval []float64

// UnmarshalJSON reads a number or a list.
func (v *Interval) UnmarshalJSON(data []byte) error {
	var ends []float64
	if data[0] != '[' {
		data = []byte("[" + string(data) + "]")
	}
	if err := json.Unmarshal(data, &ends); err != nil {
		return err
	}
	if len(ends) == 1 {
		ends = append(ends, ends[0])
	}
	*v = ends
	return nil
}

// A Source is a volume or a constant: in JSON, a path or a number.
type Source struct {
	Path  Path
	Value float64
}

// MarshalJSON writes the path if there is one, and otherwise the number.
func (v Source) MarshalJSON() ([]byte, error) {
	if v.Path != "" {
		return json.Marshal(v.Path)
	}
	return json.Marshal(v.Value)
}

// UnmarshalJSON reads a path or a number.
func (v *Source) UnmarshalJSON(data []byte) error {
	*v = Source{}
	if data[0] == '"' {
		return json.Unmarshal(data, &v.Path)
	}
	return json.Unmarshal(data, &v.Value)
}

// A Table is a text table and how to read it. In JSON it is just the path when
// nothing else is set.
type Table struct {
	Path      Path    `json:"path" help:"The file"`
	Well      string  `json:"well,omitempty" help:"Which well's rows to take, where the file holds several"`
	Columns   Columns `json:"columns,omitzero" help:"The column of each quantity: its heading, or its number from 1"`
	DepthUnit string  `json:"depth_unit,omitempty" choices:"m,ft" help:"The unit of depths"`
	TimeUnit  string  `json:"time_unit,omitempty" choices:"ms,s" help:"The unit of times"`
	OneWay    *bool   `json:"one_way,omitempty" help:"Times are one-way"`
	Decimal   string  `json:"decimal,omitempty" choices:"point,comma" help:"The decimal mark"`
}

// Columns says which column holds each quantity of a table.
type Columns struct {
	MD          Column `json:"md,omitempty" help:"Measured depth"`
	TVD         Column `json:"tvd,omitempty" help:"Vertical depth below KB"`
	TVDSS       Column `json:"tvdss,omitempty" help:"Vertical depth below the seismic datum"`
	Time        Column `json:"time,omitempty" help:"Time"`
	Inclination Column `json:"inclination,omitempty" help:"Inclination"`
	Azimuth     Column `json:"azimuth,omitempty" help:"Azimuth"`
	Inline      Column `json:"inline,omitempty" help:"Inline number"`
	Crossline   Column `json:"crossline,omitempty" help:"Crossline number"`
	CDP         Column `json:"cdp,omitempty" help:"CDP number"`
	X           Column `json:"x,omitempty" help:"Easting"`
	Y           Column `json:"y,omitempty" help:"Northing"`
	Velocity    Column `json:"velocity,omitempty" help:"Stacking velocity"`
	Amplitude   Column `json:"amplitude,omitempty" help:"A wavelet's amplitude"`
	Name        Column `json:"name,omitempty" help:"A top's name"`
	Well        Column `json:"well,omitempty" help:"The well's name"`
}

// A Column is a heading, or a number counted from 1.
type Column string

// UnmarshalJSON reads a text or a whole number.
func (c *Column) UnmarshalJSON(data []byte) error {
	if _, err := strconv.Atoi(string(data)); err == nil {
		*c = Column(data)
		return nil
	}
	return json.Unmarshal(data, (*string)(c))
}

// tableObject is Table without its JSON methods.
type tableObject Table

// MarshalJSON writes the shorter of the two spellings.
func (t Table) MarshalJSON() ([]byte, error) {
	if t == (Table{Path: t.Path}) {
		return json.Marshal(t.Path)
	}
	return json.Marshal(tableObject(t))
}

// UnmarshalJSON reads a path or an object.
func (t *Table) UnmarshalJSON(data []byte) error {
	*t = Table{}
	if data[0] == '"' {
		return json.Unmarshal(data, &t.Path)
	}
	return json.Unmarshal(data, (*tableObject)(t))
}
