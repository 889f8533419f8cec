package message

// A server's errors and warnings.
var (
	Malformed         = define("malformed", "the parameters are malformed", "")
	ParameterRepeated = define("parameter_repeated", `the parameter "{option}" takes one value, and was given {count}`, "")
	NotBase64         = define("not_base64", "{option} is not base64", "")
	ExportTooLarge    = define("export_too_large", "the file would be larger than {mebibytes} MiB", "ask for fewer rows or less context")
	ExportTooLong     = define("export_too_long", "the file would have over {most} rows", "give n for the first ones, or narrow the request")
	NoDocument        = define("no_document", "no such document", "")
	NoRoute           = define("no_route", "no such route", "see /api/openapi.json")
	ReadOnly          = define("read_only", "this server is read-only", "")
	ForeignHost       = define("foreign_host", "this server does not answer to that host name", "see --allow-host")
	TokenNeeded       = define("token_needed", "this server needs its token, as a bearer token or as the password with any user name", "")
	Unreadable        = define("unreadable", "the store cannot be read", "the server's log has the cause")
	Busy              = define("busy", "too many large answers are being sent", "try again shortly")
	TimedOut          = define("timed_out", "no answer within {time}", "try a narrower query")
	Stopped           = define("stopped", "the request was stopped", "")
	OutOfReach        = define("out_of_reach", "a part of the store is out of reach", "")
	ParameterMisspelt = define("parameter_misspelt", "the unknown parameter {name} was ignored", `did you mean "{option}"?`)
	ParameterUnknown  = define("parameter_unknown", "the unknown parameter {name} was ignored", "this route takes {options}")
	ParameterNeedless = define("parameter_needless", "the unknown parameter {name} was ignored", "this route takes none")
	MoreWarnings      = define("more_warnings", "and {count} more", "")
)
