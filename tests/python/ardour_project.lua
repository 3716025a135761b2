-- Makes a project in the folder that is given: one track of Tautline, with two lanes.

local RATE_HZ = 48000
local TENSION, DAMPING = 1, 2

local function find_plugin(name)
  for info in ARDOUR.LuaAPI.list_plugins():iter() do
    if info.name == name then return info end
  end
  error("Ardour has not found " .. name)
end

local function add_lane(plugin, index, mode, values)
  local _, lane = ARDOUR.LuaAPI.plugin_automation(plugin, index)
  for second, value in ipairs(values) do
    lane:add(Temporal.timepos_t((second - 1) * RATE_HZ), value, false, false)
  end
  local parameter = Evoral.Parameter(ARDOUR.AutomationType.PluginAutomation, 0, index)
  plugin:to_automatable():automation_control(parameter, false):set_automation_state(mode)
end

local function add_track()
  local notes = ARDOUR.ChanCount(ARDOUR.DataType("midi"), 1)
  local stereo = ARDOUR.ChanCount(ARDOUR.DataType("audio"), 2)
  local order = ARDOUR.PresentationInfo.max_order
  local tracks = Session:new_midi_track(
    notes, stereo, true, find_plugin("Tautline"), nil, nil, 1, "Strings", order, ARDOUR.TrackMode.Normal, true)
  local plugin = tracks:front():nth_plugin(0)
  -- Ardour holds a lock of its own while it loads a preset, so a call back into it would hang here.
  local instance = plugin:to_insert():plugin(0)
  assert(instance:load_preset(instance:save_preset("Mine")))
  local zigzag = {}
  for second = 1, 300 do zigzag[second] = 30 + second % 2 * 40 end
  add_lane(plugin, TENSION, ARDOUR.AutoState.Touch, {0, 0})
  add_lane(plugin, DAMPING, ARDOUR.AutoState.Play, zigzag)
end

AudioEngine:set_backend("None (Dummy)", "", "")
create_session(arg[1], "song", RATE_HZ)
add_track()
Session:save_state("", false, false, false, false, false)
collectgarbage()
close_session()
