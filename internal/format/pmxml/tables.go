package pmxml

// A mapping says which element holds each column of a table of XER.
type mapping struct {
	table   string
	columns []column
}

type column struct {
	name, element string
	// codes gives XER's code for each of the element's values. Any other is passed on.
	codes map[string]string
}

// fromOwner marks a column that holds the id of the element around this one.
const fromOwner = ""

var (
	yesNo = map[string]string{"1": "Y", "true": "Y", "0": "N", "false": "N"}

	constraintCodes = map[string]string{
		"Start On": "CS_MSO", "Start On or After": "CS_MSOA", "Start On or Before": "CS_MSOB", "Mandatory Start": "CS_MANDSTART",
		"Finish On": "CS_MEO", "Finish On or After": "CS_MEOA", "Finish On or Before": "CS_MEOB", "Mandatory Finish": "CS_MANDFIN",
		"As Late As Possible": "CS_ALAP", "None": "",
	}
	lagCalendarCodes = map[string]string{
		"Predecessor Activity Calendar": "rcal_Predecessor", "Successor Activity Calendar": "rcal_Successor",
		"Project Default Calendar": "rcal_ProjDefault", "24 Hour Calendar": "rcal_24Hour",
	}
)

// mappings is by element. An element may give a record to more than one table.
var mappings = map[string][]mapping{
	"Project": {
		{"PROJECT", []column{
			{"proj_id", "ObjectId", nil}, {"proj_short_name", "Id", nil}, {"clndr_id", "ActivityDefaultCalendarObjectId", nil},
			{"last_recalc_date", "DataDate", nil}, {"plan_start_date", "PlannedStartDate", nil}, {"plan_end_date", "MustFinishByDate", nil},
			{"export_flag", externalMark, nil},
		}},
		{"PROJWBS", []column{{"proj_id", "ObjectId", nil}, {"wbs_name", "Name", nil}, {"proj_node_flag", rootMark, nil}}},
		{"SCHEDOPTIONS", []column{
			{"proj_id", "ObjectId", nil}, {"sched_calendar_on_relationship_lag", "RelationshipLagCalendar", lagCalendarCodes},
		}},
	},
	"ScheduleOptions": {{"SCHEDOPTIONS", []column{
		{"proj_id", fromOwner, nil}, {"sched_calendar_on_relationship_lag", "RelationshipLagCalendar", lagCalendarCodes},
		{
			"sched_retained_logic", "OutOfSequenceScheduleType",
			map[string]string{"Retained Logic": "Y", "Progress Override": "N", "Actual Dates": "N"},
		},
		{
			"sched_progress_override", "OutOfSequenceScheduleType",
			map[string]string{"Retained Logic": "N", "Progress Override": "Y", "Actual Dates": "N"},
		},
		{"sched_use_expect_end_flag", "UseExpectedFinishDates", yesNo},
		{"sched_lag_early_start_flag", "StartToStartLagCalculationType", yesNo},
		{"sched_outer_depend_type", "IgnoreOtherProjectRelationships", map[string]string{"1": "SD_None", "true": "SD_None"}},
	}}},
	"Calendar": {{"CALENDAR", []column{
		{"clndr_id", "ObjectId", nil}, {"clndr_name", "Name", nil}, {"base_clndr_id", "BaseCalendarObjectId", nil},
		{"default_flag", "IsDefault", yesNo}, {"day_hr_cnt", "HoursPerDay", nil}, {"clndr_data", "ObjectId", nil},
	}}},
	"Activity": {{"TASK", []column{
		{"task_id", "ObjectId", nil}, {"proj_id", fromOwner, nil}, {"task_code", "Id", nil}, {"task_name", "Name", nil},
		{"clndr_id", "CalendarObjectId", nil}, {"wbs_id", "WBSObjectId", nil},
		{"task_type", "Type", map[string]string{
			"Task Dependent": "TT_Task", "Resource Dependent": "TT_Rsrc", "Start Milestone": "TT_Mile", "Finish Milestone": "TT_FinMile",
			"Level of Effort": "TT_LOE", "WBS Summary": "TT_WBS",
		}},
		{"status_code", "Status", map[string]string{"Not Started": "TK_NotStart", "In Progress": "TK_Active", "Completed": "TK_Complete"}},
		{"act_start_date", "ActualStartDate", nil}, {"act_end_date", "ActualFinishDate", nil},
		{"early_start_date", "EarlyStartDate", nil}, {"early_end_date", "EarlyFinishDate", nil},
		{"restart_date", "RemainingEarlyStartDate", nil}, {"reend_date", "RemainingEarlyFinishDate", nil},
		{"target_start_date", "PlannedStartDate", nil}, {"target_end_date", "PlannedFinishDate", nil},
		{"suspend_date", "SuspendDate", nil}, {"resume_date", "ResumeDate", nil}, {"external_early_start_date", "ExternalEarlyStartDate", nil},
		{"expect_end_date", "ExpectedFinishDate", nil},
		{"cstr_type", "PrimaryConstraintType", constraintCodes}, {"cstr_date", "PrimaryConstraintDate", nil},
		{"cstr_type2", "SecondaryConstraintType", constraintCodes}, {"cstr_date2", "SecondaryConstraintDate", nil},
		// A record ends with its last element, so an activity with neither of these lacks their columns.
		{"target_drtn_hr_cnt", "PlannedDuration", nil}, {"remain_drtn_hr_cnt", "RemainingDuration", nil},
	}}},
	"Relationship": {{"TASKPRED", []column{
		{"task_id", "SuccessorActivityObjectId", nil}, {"pred_task_id", "PredecessorActivityObjectId", nil}, {"lag_hr_cnt", "Lag", nil},
		{"comments", "Comments", nil},
		{"pred_type", "Type", map[string]string{
			"Finish to Start": "PR_FS", "Start to Start": "PR_SS", "Finish to Finish": "PR_FF", "Start to Finish": "PR_SF",
		}},
	}}},
	"Resource": {
		{"RSRC", []column{
			{"rsrc_id", "ObjectId", nil}, {"rsrc_name", "Name", nil}, {"rsrc_short_name", "Id", nil}, {"clndr_id", "CalendarObjectId", nil},
			{"rsrc_type", "ResourceType", map[string]string{"Material": "RT_Mat"}},
		}},
		{"RSRCRATE", []column{{"rsrc_id", "ObjectId", nil}, {"max_qty_per_hr", "MaxUnitsPerTime", nil}}},
	},
	"ResourceRate": {{"RSRCRATE", []column{
		{"rsrc_id", "ResourceObjectId", nil}, {"start_date", "EffectiveDate", nil}, {"max_qty_per_hr", "MaxUnitsPerTime", nil},
		{"shift_period_id", "ShiftPeriodObjectId", nil},
	}}},
	"ResourceAssignment": {{"TASKRSRC", []column{
		{"task_id", "ActivityObjectId", nil}, {"rsrc_id", "ResourceObjectId", nil},
		{"target_qty_per_hr", "PlannedUnitsPerTime", nil}, {"remain_qty_per_hr", "RemainingUnitsPerTime", nil},
		{"target_qty", "PlannedUnits", nil}, {"remain_qty", "RemainingUnits", nil}, {"act_reg_qty", "ActualRegularUnits", nil},
		{"act_end_date", "ActualFinishDate", nil}, {"relag_drtn_hr_cnt", "RemainingLag", nil}, {"curv_id", "ResourceCurveObjectId", nil},
	}}},
	"WBS": {{"PROJWBS", []column{
		{"wbs_id", "ObjectId", nil}, {"parent_wbs_id", "ParentObjectId", nil}, {"wbs_name", "Name", nil}, {"wbs_short_name", "Code", nil},
	}}},
	"ActivityCodeType": {{"ACTVTYPE", []column{{"actv_code_type_id", "ObjectId", nil}, {"actv_code_type", "Name", nil}}}},
	"ActivityCode": {
		{"ACTVCODE", []column{{"actv_code_id", "ObjectId", nil}, {"actv_code_name", "Description", nil}, {"short_name", "CodeValue", nil}}},
	},
	"Code": {
		{"TASKACTV", []column{{"task_id", fromOwner, nil}, {"actv_code_type_id", "TypeObjectId", nil}, {"actv_code_id", "ValueObjectId", nil}}},
	},
	"UDFType": {{"UDFTYPE", []column{
		{"udf_type_id", "ObjectId", nil}, {"udf_type_label", "Title", nil}, {"table_name", "SubjectArea", map[string]string{"Activity": "TASK"}},
	}}},
	"UDF": {{"UDFVALUE", []column{
		{"udf_type_id", "TypeObjectId", nil}, {"fk_id", fromOwner, nil}, {"udf_text", "TextValue", nil},
		{"udf_number", "DoubleValue", nil}, {"udf_number", "IntegerValue", nil}, {"udf_number", "CostValue", nil},
	}}},
}

// The names of the elements that Read adds to a project, for what XER states in columns.
const (
	externalMark = "anchorplan external"
	rootMark     = "anchorplan root"
)

// holders lists the elements that are read within each element, apart from those of its columns.
var holders = map[string][]string{
	"": {"Calendar", "Resource", "ResourceRate", "UDFType", "ActivityCodeType", "ActivityCode", "Project"},
	"Project": {
		"Calendar", "Activity", "Relationship", "ResourceAssignment", "ScheduleOptions", "WBS", "ActivityCodeType", "ActivityCode",
	},
	"Activity":            {"UDF", "Code"},
	"Calendar":            {"StandardWorkWeek", "HolidayOrExceptions"},
	"StandardWorkWeek":    {"StandardWorkHours"},
	"StandardWorkHours":   {"DayOfWeek", "WorkTime"},
	"HolidayOrExceptions": {"HolidayOrException"},
	"HolidayOrException":  {"Date", "WorkTime"},
	"WorkTime":            {"Start", "Finish"},
}
