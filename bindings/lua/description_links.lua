-- Picks the link of a model that works on several: the field link as a list, and the option link=.
local checks = require "description_checks"

---@param field any the description's: a name, or a list of names with the default first
---@param spec runtime.Spec
---@param links table<string, runtime.Link> those that the controller works on
---@param fail_in_spec fun(message: string)
---@return string
return function(field, spec, links, fail_in_spec)
  local names = type(field) == "table" and checks.list("link", field) or { field }
  for i = 1, math.max(#names, 1) do checks.choice("link", names[i], links) end
  if spec.link then
    for _, name in ipairs(names) do
      if name == spec.link:lower() then return name end
    end
    fail_in_spec(("give %s for this model, not '%s'"):format(table.concat(names, " or "), spec.link))
  end
  local device_file = spec.device:match "[^/]*$"
  for _, name in ipairs(names) do
    local device_name = links[name].device_name
    if device_name and device_file:find(device_name, 1, true) then return name end
  end
  return names[1]
end
